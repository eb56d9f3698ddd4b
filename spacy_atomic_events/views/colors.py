"""A colour for each role, shared by our drawings and, through an entry point, by displaCy."""

ROLE_COLORS = {"A": "#8ecae6", "Pred": "#ffb703", "P": "#a7d99b", "T": "#d5b8f0", "L": "#f7b2bd"}
