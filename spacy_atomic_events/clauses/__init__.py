"""From sentences to clauses."""
