"""History-dependent automata: normal form, transitions, exploration, reductions, minimisation."""
