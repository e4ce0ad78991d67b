"""Handouts, worksheets and books. A spec becomes a chapter of plain data, and templates set chapters as HTML or PDF."""
