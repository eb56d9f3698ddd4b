"""Chou's hierarchical HMM, over the tree sentence → clause → role phrase → modifier → POS tag.

Equation numbers in this folder are Chou's.
"""
