"""Facts, encodings and clingo."""
