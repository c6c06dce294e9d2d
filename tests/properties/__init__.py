"""Seeded properties of the verdicts, against the naive checker and against each other."""
