"""The spaCy layer: components that turn a `Doc` into arrays and the results into annotation."""
