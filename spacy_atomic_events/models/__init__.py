"""Models: arrays in, arrays out, no `Doc`."""
