"""Terms, polynomials, real roots, triangular sets and cells. Knows nothing of geometry."""
