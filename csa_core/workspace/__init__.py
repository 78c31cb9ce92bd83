"""What a user works on: a network with its settings and results, and the saved format."""
