"""GeoGebra's `geogebra.xml`, read and written."""
