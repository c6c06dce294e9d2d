"""One way to write restrictions, so that scope extrusion and reordering need no search.

Whatever order is chosen for the names, the result is the same process with its restrictions moved. So a
poor choice can only make two congruent processes look different, never the other way round.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence

from hdasp.certify.terms import PREFIXES, Name, Term, Terms, fresh_names

Molecule = tuple[list[Name], list[Term]]
Colours = dict[Name, Name]

# Among this many names of one colour, each is tried before one is singled out.
_LOOKAHEAD = 8


def molecules(names: Collection[Name], threads: Sequence[Term]) -> Iterator[Molecule]:
    """Splits `new names. threads` into the smallest groups of threads that share none of the names."""
    users: dict[Name, list[int]] = {}
    for index, thread in enumerate(threads):
        for name in thread.free:
            if name in names:
                users.setdefault(name, []).append(index)
    seen: set[int] = set()
    for first in range(len(threads)):
        if first not in seen:
            seen.add(first)
            group, shared = [first], []
            for index in group:
                for name in sorted(users.keys() & threads[index].free, key=str):
                    shared.append(name)
                    group += [user for user in users[name] if user not in seen]
                    seen.update(users.pop(name))
            yield shared, [threads[index] for index in group]


class Scopes:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self._arranged: dict[tuple[Term, int], Term] = {}

    def restrict(self, names: Iterable[Name], term: Term, depth: int = 0) -> Term:
        """`new names. term`, in a form that does not depend on the spelling or the order of the names.

        `depth` keeps the names that one call makes up apart from those of the calls around it.
        """
        bound, threads, pending = set(names), [], [term]
        fresh = fresh_names("^", term.free)
        while pending:
            part = pending.pop()
            if part.kind == "new":
                opened = [next(fresh) for _ in range(part.binds)]
                bound.update(opened)
                pending.append(self.terms.open(part, opened))
            elif part.kind == "|":
                pending += part.parts
            else:
                threads.append(part)
        return self.terms.parallel([self._molecule(*group, depth) for group in molecules(bound, threads)])

    def _molecule(self, names: list[Name], threads: list[Term], depth: int) -> Term:
        """Binds the names that can be told apart outermost, and arranges the others inside them."""
        if not names:
            return self._thread(threads[0], depth)
        colours, _ = self._refine(dict.fromkeys(names, f"%{depth}"), threads, depth)
        sizes = Counter(colours.values())
        ordered = sorted(names, key=lambda name: (sizes[colours[name]], colours[name]))
        outer = [name for name in ordered if sizes[colours[name]] == 1]
        if not outer:
            outer = [name for name in ordered if colours[name] == colours[ordered[0]]]
            if len(outer) <= _LOOKAHEAD:
                looks = {
                    name: self._refine(colours | {name: f"%{depth}"}, threads, depth)[1] for name in outer
                }
                outer.sort(key=looks.__getitem__)
            del outer[1:]
        places: Colours = {name: f"%{depth}.{index}" for index, name in enumerate(outer)}
        body = self.terms.rename(self.terms.parallel(threads), places)
        inner = self.restrict(set(names) - set(outer), body, depth + 1)
        return self.terms.bind("new", list(places.values()), inner)

    def _refine(self, colours: Colours, threads: list[Term], depth: int) -> tuple[Colours, list[list[int]]]:
        """Splits names by how the threads use them, until no colour splits. Also gives those uses."""
        while True:
            uses: dict[Name, list[int]] = {name: [] for name in colours}
            for thread in threads if len(colours) > 1 else ():
                own = {name: colours[name] for name in thread.free if name in colours}
                for name in own:
                    seen_from_name = self.terms.rename(thread, own | {name: f"%{depth}*"})
                    uses[name].append(self._thread(seen_from_name, depth + 1).serial)
            roles = {name: (colours[name], *sorted(uses[name])) for name in colours}
            ranks = {role: f"%{depth}.{rank}" for rank, role in enumerate(sorted(set(roles.values())))}
            stable = len(ranks) in (len(colours), len(set(colours.values())))
            colours = {name: ranks[role] for name, role in roles.items()}
            if stable:
                return colours, sorted([sorted(found) for found in uses.values()])

    def _thread(self, term: Term, depth: int) -> Term:
        """Arranges the restrictions in active position inside a thread."""
        if term.kind in PREFIXES:
            return term
        if (term, depth) not in self._arranged:
            parts = [p if p.kind in PREFIXES else self.restrict((), p, depth) for p in term.parts]
            self._arranged[term, depth] = self.terms.rebuild(term, parts)
        return self._arranged[term, depth]
