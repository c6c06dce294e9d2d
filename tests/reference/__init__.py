"""A naive checker on concrete names: the definitions as the textbooks give them, for small processes.

It shares nothing with the product but the parser, and that only where it reads text.
"""
