"""The record's fields, and how to check, filter and score records."""
