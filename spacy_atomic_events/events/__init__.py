"""From roles to phrases, edges and the record."""
