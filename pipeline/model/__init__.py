"""`Spec` to `System`: the vocabulary as equations and sign conditions, and what to draw."""
