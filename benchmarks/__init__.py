"""Speed as ratios of two timings taken in one process. Run ``python -m benchmarks [name ...]``."""
