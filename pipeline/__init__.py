"""Geometry figures from what is true of them."""
