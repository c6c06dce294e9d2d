"""One pass over a term, which gathers what well-formedness asks about it."""

from __future__ import annotations

from hdasp.syntax.limits import MAX_DEPTH
from hdasp.syntax.parsing import too_deep
from hdasp.syntax.source import Source, quoted, refusal
from hdasp.syntax.terms import (
    Call,
    Input,
    Match,
    Output,
    Parallel,
    Process,
    Rec,
    Replication,
    Restriction,
    Sum,
    Tau,
    Variable,
)


class Survey:
    """The pass also turns each call of a `rec` variable into a `Variable`, in place.

    `free` leaves out the global names of the agents called. `bound` has every parameter and binder.
    """

    __slots__ = ("source", "free", "bound", "calls", "unguarded", "restricts", "_recs")

    def __init__(self, process: Process, parameters: tuple[str, ...], source: Source) -> None:
        self.source = source
        self.free: set[str] = set()
        self.bound = dict.fromkeys(parameters, 1)  # how many binders of each name are open
        self.calls: list[Call] = []
        self.unguarded: list[Call] = []
        self.restricts = False
        self._recs: dict[str, int | None] = {}  # how many prefixes stand above each open `rec`
        self._visit(process, 0, 0)

    def _visit(self, term: Process, guards: int, depth: int) -> Process:
        if depth > MAX_DEPTH:
            raise too_deep(self.source, term.at)
        depth += 1
        if type(term) is Call:
            if self._recs and self._recs.get(term.agent) is not None:
                return self._variable(term, guards)
            if term.names:
                self._use(term.names)
            self.calls.append(term)
            if not guards:
                self.unguarded.append(term)
        elif type(term) is Input:
            if not self.bound.get(term.channel):
                self.free.add(term.channel)
            if term.names:
                self._bind(term, guards + 1, depth)
            else:
                term.body = self._visit(term.body, guards + 1, depth)
        elif type(term) is Output:
            self._use((term.channel, *term.names))
            term.body = self._visit(term.body, guards + 1, depth)
        elif type(term) is Sum or type(term) is Parallel:
            term.parts = tuple([self._visit(part, guards, depth) for part in term.parts])
        elif type(term) is Match:
            self._use((term.left, term.right))
            term.body = self._visit(term.body, guards, depth)
        elif type(term) is Restriction:
            self.restricts = True
            self._bind(term, guards, depth)
        elif type(term) is Tau or type(term) is Replication:
            term.body = self._visit(term.body, guards + (type(term) is Tau), depth)
        elif type(term) is Rec:
            outer, self._recs[term.variable] = self._recs.get(term.variable), guards
            term.body = self._visit(term.body, guards, depth)
            self._recs[term.variable] = outer
        return term

    def _use(self, names: tuple[str, ...]) -> None:
        for name in names:
            if not self.bound.get(name):
                self.free.add(name)

    def _bind(self, term: Input | Restriction, guards: int, depth: int) -> None:
        for name in term.names:
            self.bound[name] = self.bound.get(name, 0) + 1
        term.body = self._visit(term.body, guards, depth)
        for name in term.names:
            self.bound[name] -= 1

    def _variable(self, call: Call, guards: int) -> Variable:
        if call.names or call.renamed:
            message = f"the recursion variable {quoted(call.agent)} takes no arguments"
            raise refusal(message, self.source, call.at, "to recur with other names, write a definition")
        if self._recs[call.agent] == guards:
            message = f"unguarded recursion: {quoted(call.agent)} recurs before any prefix"
            raise refusal(message, self.source, call.at, UNGUARDED_HINT)
        return Variable(call.agent, call.at)


UNGUARDED_HINT = "put an input, an output or `tau` before it; for unboundedly many copies write `!P`"
