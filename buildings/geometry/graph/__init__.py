"""Joins the floors' walkways into the network's segments and entrances."""
