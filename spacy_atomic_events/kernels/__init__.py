"""Compiled loops. Each takes a whole batch and releases the GIL."""
