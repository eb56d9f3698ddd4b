"""From a text to units, sentences and words."""
