"""Each word's role: the hybrid and hierarchical HMMs, and correction."""
