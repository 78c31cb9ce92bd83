"""The search for nodes to protect, against an attacker who knows which they are."""
