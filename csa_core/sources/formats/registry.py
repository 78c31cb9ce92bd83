"""The list of file formats."""

FORMATS = {"table": "Text table"}
