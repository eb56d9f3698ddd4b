"""What a model without a learnt head decides by rule."""
