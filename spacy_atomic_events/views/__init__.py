"""A record as a picture, a network or triples."""
