"""Two pifra files as one check: their free names are shared, and their definitions kept apart."""

from __future__ import annotations

from dataclasses import dataclass, field

from hdasp.syntax.dialects import pifra
from hdasp.syntax.dialects.spelling import Spelling
from hdasp.syntax.names import subterms
from hdasp.syntax.source import Source, refusal
from hdasp.syntax.terms import Check, Process, Specification


@dataclass(frozen=True, eq=False)
class _Joined(Source):
    """A check has one source, but an error in either main process has to point into its own file."""

    left: Source = field(kw_only=True)
    right: Source = field(kw_only=True)

    def locate(self, offset: int) -> tuple[Source, int]:
        shift = len(self.left.text) + 1
        return (self.left, offset) if offset < shift else (self.right, offset - shift)


def comparison(left: Source, right: Source, weak: bool, by: str) -> Specification:
    one, other = pifra.parse(left), pifra.parse(right)
    mains = _main(one), _main(other)
    names, agents = Spelling(agents=False), Spelling(agents=True)
    pifra.reserve([one, other], names, agents)
    apart = {agent: agents(agent) for agent in other.definitions}
    apart |= {agent: agents.unused(apart[agent]) for agent in other.definitions if agent in one.definitions}
    definitions = pifra.translate(one, names, agents) | pifra.translate(other, names, apart.__getitem__)

    source = _Joined(left.name, f"{left.text}\n{right.text}", left=left, right=right)
    for term in subterms(mains[1]):
        term.at += len(left.text) + 1
    at = mains[0].at
    check = Check(source, at, left.line(at), *mains, definitions, weak=weak, by=by.strip('"'), by_at=at)
    check.by_path = by.startswith('"') or by.endswith(".lp") or "/" in by
    notices = (*one.notices, *other.notices)
    paths = tuple([str(file.path) for file in (left, right) if file.path])
    return Specification(source, definitions, (check,), notices=notices, dialect="pifra", paths=paths)


def _main(program: pifra.Program) -> Process:
    if program.main is None:
        hint = "end it with the process to compare, on a line of its own"
        raise refusal("the file has no main process", program.source, None, hint)
    return program.main
