"""Typed roles as Sigletos, Paliouras and their colleagues find them: one HMM a role."""
