"""Files of checks that all hold."""
