"""The families of constraints that `Model` is made of."""
