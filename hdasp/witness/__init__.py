"""Bisimulations, attacks and formulas decoded from an answer set, and the certificate checker."""
