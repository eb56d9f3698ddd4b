"""What gives named scores to units, and to edges between phrases."""
