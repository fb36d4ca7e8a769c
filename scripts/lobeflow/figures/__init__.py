"""The figures. Each `draw` function returns a Figure and writes nothing."""
