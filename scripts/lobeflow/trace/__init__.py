"""A run's trace.json: reading it, analysing it, and replaying it on an imagined cluster."""
