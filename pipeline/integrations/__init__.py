"""Figures where authors write: Markdown, Sphinx and notebooks. Each module needs its own extra."""
