"""Models at any size, and a runner that times `hdasp verify` on them. See `python -m benchmarks --help`."""
