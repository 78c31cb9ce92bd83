"""Questions answered on top of attacks: comparisons, floors, targets and protection."""
