"""Exact arithmetic in towers of algebraic extensions of the rationals, or of a field of rational functions."""
