"""Definitions that several tests share."""

BUFFER = """
Cell(i, o) = i(x).o<x>.Cell(i, o)
Chain(i, o) = new m. (Cell(i, m) | Cell(m, o))
Empty(i, o) = i(x).One(i, o, x)
One(i, o, x) = i(y).Two(i, o, x, y) + o<x>.Empty(i, o)
Two(i, o, x, y) = o<x>.One(i, o, y)
"""
