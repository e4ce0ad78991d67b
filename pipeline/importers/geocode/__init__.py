"""SymbolicData's GeoCode proof schemes, constructive and equational."""
