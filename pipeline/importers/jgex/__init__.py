"""JGEX problem text, in the dialects of AlphaGeometry and Newclid."""
