"""Minimal HD-automata, by partition refinement with active names and symmetries."""
