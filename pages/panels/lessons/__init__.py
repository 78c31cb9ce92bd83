"""The lessons of the Learn page. Each has a ``TITLE`` and a ``show(study)``."""
