"""scripts/benchmark: speed and memory, from interleaved runs."""
