"""One module a figure. Each has `draw`, which returns a Figure and writes nothing."""
