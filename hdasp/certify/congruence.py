"""The laws that apply in active position, that is, outside every prefix. Each keeps strong bisimilarity.

A *flat* term has its restrictions opened: its private names are free in it, and understood to be
restricted around it. Only a replication still holds restrictions. A *normal* term is closed again.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from typing import NamedTuple

from hdasp.certify.scopes import Scopes, molecules
from hdasp.certify.terms import FORMAL, PREFIXES, PRIVATE, Name, Term, Terms, fresh_names, is_private, marked

Distinction = frozenset[frozenset[Name]]


class Variables(NamedTuple):
    """The free names that a substitution may still replace (None is all), and those it must keep apart."""

    names: frozenset[Name] | None
    distinction: Distinction = frozenset()

    def may_identify(self, left: Name, right: Name) -> bool:
        """Whether two different names can become one, so that a test on them must wait."""
        if left == right or is_private(left) or is_private(right):
            return False
        variable = self.names is None or left in self.names or right in self.names
        return variable and not any(left in group and right in group for group in self.distinction)


CONSTANTS = Variables(frozenset())


class Congruence:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.scopes = Scopes(terms)
        self._flat: dict[tuple[Term, Variables], Term] = {}
        self._closed: dict[Term, Term] = {}

    def normal(self, term: Term, variables: Variables) -> Term:
        """Processes with one normal form are congruent."""
        flat = self.flat(term, variables)
        if flat not in self._closed:
            self._closed[flat] = self.scopes.restrict(filter(is_private, flat.free), flat)
        return self._closed[flat]

    def abstraction(self, term: Term, variables: Variables) -> Term:
        """The normal form of `a(x).P` that also normalises P, for whatever name x may become."""
        formal = marked(FORMAL, term.binds)
        unknown = variables if variables.names is None else Variables(variables.names.union(formal))
        return self.terms.bind(
            "input", formal, self.normal(self.terms.open(term, formal), unknown), term.names
        )

    def flat(self, term: Term, variables: Variables) -> Term:
        key = term, variables
        if key not in self._flat:
            self._flat[key] = self._scope(term, variables, fresh_names(PRIVATE, term.free), ())
        return self._flat[key]

    def _scope(self, term: Term, variables: Variables, fresh: Iterator[str], outer: Collection[Name]) -> Term:
        """Flattens a whole process, or the body of a replication. The `outer` names are known beyond it."""
        term = self._spread(term, variables, fresh, set())
        own: set[Name] = {name for name in term.free if is_private(name) and name not in outer}
        while dead := self._garbage(term, own):
            term = self._spread(term, variables, fresh, dead)
        return self._absorb(term, own)

    def _spread(self, term: Term, variables: Variables, fresh: Iterator[str], dead: set[Name]) -> Term:
        """Unfolds, opens restrictions, resolves tests, and removes the prefixes on dead channels."""
        terms = self.terms
        terms.spend()
        term = terms.unfold(term)
        if term.kind in PREFIXES:
            return terms.nil if term.names and term.names[0] in dead else term
        if term.kind == "new":
            return self._spread(terms.open(term, fresh), variables, fresh, dead)
        if term.kind in ("=", "!=") and not variables.may_identify(*term.names):
            passes = (term.names[0] == term.names[1]) == (term.kind == "=")
            return self._spread(term.body, variables, fresh, dead) if passes else terms.nil
        if term.kind == "!":
            body = self._spread(term.body, variables, fresh, dead) if dead else term.body
            body = self._scope(body, variables, fresh, term.free)
            return terms.parallel(
                [self._replicate(*group) for group in molecules(body.free - term.free, body.threads)]
            )
        return terms.rebuild(term, [self._spread(part, variables, fresh, dead) for part in term.parts])

    def _replicate(self, names: list[Name], threads: list[Term]) -> Term:
        """`!(P | Q) = !P | !Q` leaves one molecule under each `!`, and `!!P = !P`."""
        body = self.terms.bind("new", names, self.terms.parallel(threads))
        return body if body.kind == "!" else self.terms.make("!", (), [body])

    def _garbage(self, term: Term, own: set[Name]) -> set[Name]:
        """The names that only prefixes of one polarity on that very channel know: none can ever fire."""
        uses: dict[Name, set[str]] = {}
        pending = [term]
        while pending:
            part = pending.pop()
            if part.kind in PREFIXES:
                for name in part.free & own:
                    uses.setdefault(name, set()).add(part.kind if part.names[:1] == (name,) else "held")
            elif not own.isdisjoint(part.free):
                pending += part.parts
        return {name for name, found in uses.items() if found in ({"input"}, {"output"})}

    def _absorb(self, term: Term, own: Collection[Name]) -> Term:
        """`!P | P = !P` and `!P | !P = !P`. The `own` names occur nowhere outside the term."""
        if term.kind in PREFIXES or term.kind == "!" or all(part.kind in PREFIXES for part in term.parts):
            return term
        users = Counter([name for part in term.parts for name in part.free if name in own])
        parts = [self._absorb(part, {name for name in part.free if users[name] == 1}) for part in term.parts]
        for server in [part for part in dict.fromkeys(parts) if part.kind == "!" and term.kind == "|"]:
            if server in parts:
                parts.remove(server)
                copies = self.scopes.restrict((), server), self.scopes.restrict((), server.body)
                groups = list(molecules(users.keys() - server.free, parts))
                parts = [server]
                for names, threads in groups:
                    group = self.terms.parallel(threads)
                    if (
                        group.free.difference(names) != server.free
                        or self.scopes.restrict(names, group) not in copies
                    ):
                        parts += threads
        return self.terms.rebuild(term, parts)
