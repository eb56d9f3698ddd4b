"""Corpora, scoring and the steps of the training workflow."""
