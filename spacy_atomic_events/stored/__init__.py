"""The file format of every model. It imports no model."""
