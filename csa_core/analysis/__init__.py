"""Answers that build on single attacks: comparisons, floors, targets and protection."""
