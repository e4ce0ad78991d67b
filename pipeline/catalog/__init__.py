"""Many specs to files: discovery, workers and writing."""
