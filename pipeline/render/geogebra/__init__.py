"""A constructive figure as a `.ggb` file, in which the free points can be dragged."""
