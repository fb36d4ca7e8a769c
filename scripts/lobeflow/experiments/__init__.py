"""The runs of docs/experiments.md, with their figures and tables."""
