"""What compiled code is built from: the decorator, its cache, and random numbers."""
