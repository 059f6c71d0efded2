"""How fast a whole frontier is proven."""
