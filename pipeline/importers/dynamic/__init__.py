"""What the files of dynamic geometry programs share: commands applied in order, and objects stored as they stood."""
