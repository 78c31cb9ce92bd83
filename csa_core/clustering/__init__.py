"""Kept only because results pickled by the first release name ``clustering.replay``."""
