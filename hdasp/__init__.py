"""An equivalence checker for the π-calculus."""

__version__ = "0.1.0"
