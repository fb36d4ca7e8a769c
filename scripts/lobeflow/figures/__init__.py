"""One module a figure. Each has `draw(run)`, which returns a Figure and writes nothing."""
