"""Searches over sets of nodes: annealing, branch and bound, and Lagrangian relaxation."""
