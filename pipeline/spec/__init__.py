"""Text to `Spec`: grammar, source spans, errors, and printing back to text."""
