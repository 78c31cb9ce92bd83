"""Answers that build on single attacks: one file for each question, and one registry."""
