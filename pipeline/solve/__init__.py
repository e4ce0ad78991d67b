"""`System` to `Solution`: the plan, its steps, and the `Program` that evaluates them."""
