"""`Solution` to configurations: one good one, or a traced path."""
