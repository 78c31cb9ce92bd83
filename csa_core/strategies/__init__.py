"""Ways to choose the nodes to remove: one file each, listed in ``registry``."""
