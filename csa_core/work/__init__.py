"""Long work: its progress, cancelling it, and running it in the background or on every core."""
