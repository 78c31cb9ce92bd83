"""The small graphs, exact arithmetic and sentences behind the Learn page."""
