"""An evaluated sketch to a `Scene`: shapes, marks and placed labels on a page."""
