"""Answers over a whole document: who, whether, when and where."""
