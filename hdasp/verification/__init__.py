"""Running checks: options in, results out."""
