"""Results and automata as text, JSON, DOT, `.aut` and HTML."""
