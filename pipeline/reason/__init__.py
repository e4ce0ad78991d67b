"""What follows from a solved spec: verdicts on its claims."""
