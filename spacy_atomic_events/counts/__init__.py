"""What a collection says most: keys to count events by, short sayings, and their summary."""
