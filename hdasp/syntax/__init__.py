"""Terms, grammars, well-formedness, printing and diagnostics."""

import sys

from hdasp.syntax.limits import RECURSION_LIMIT

sys.setrecursionlimit(max(sys.getrecursionlimit(), RECURSION_LIMIT))
