"""The event graph: its types, its storage on a `Doc`, and its views."""
