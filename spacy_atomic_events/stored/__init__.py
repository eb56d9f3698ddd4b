"""The file format of every model, and the checks that a file passes before any kernel sees it. It imports no model."""
