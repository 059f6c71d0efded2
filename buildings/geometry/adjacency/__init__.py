"""Which spaces touch, and the doors between them."""
