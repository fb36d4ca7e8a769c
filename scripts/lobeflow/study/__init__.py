"""The lobeflow-study command: many runs, and the error of each figure from their grids."""
