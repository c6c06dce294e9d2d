"""Terms as plain tuples. Every constructor has the same fields, so one substitution serves them all."""

from functools import lru_cache
from itertools import count
from typing import NamedTuple

remembered = lru_cache(maxsize=20_000)


class Term(NamedTuple):
    kind: str
    uses: tuple  # the names that this node mentions; a prefix has its channel first
    binds: tuple  # the names that it binds in its parts
    parts: tuple
    tag: object  # the agent of a call, or the variable of a recursion
    free: tuple  # in order of first occurrence

    @property
    def body(self):
        return self.parts[0]

    def but(self, **changes):
        return make(*self._replace(**changes)[:5])


def make(kind, uses=(), binds=(), parts=(), tag=""):
    inner = [name for part in parts for name in part.free if name not in binds]
    return Term(kind, tuple(uses), tuple(binds), tuple(parts), tag, tuple(dict.fromkeys([*uses, *inner])))


NIL = make("nil")


def tau(body=NIL):
    return make("tau", parts=[body])


def receive(channel, names, body=NIL):
    return make("input", [channel], names, [body])


def send(channel, names, body=NIL):
    return make("output", [channel, *names], parts=[body])


def new(names, body):
    return make("new", binds=names, parts=[body]) if names else body


def match(left, right, body):
    return make("match", [left, right], parts=[body])


def mismatch(left, right, body):
    return make("mismatch", [left, right], parts=[body])


def choice(*parts):
    return make("sum", parts=parts) if len(parts) > 1 else parts[0] if parts else NIL


def parallel(*parts):
    return make("parallel", parts=parts) if len(parts) > 1 else parts[0] if parts else NIL


def bang(body):
    return make("bang", parts=[body])


def rec(name, body):
    return make("rec", parts=[body], tag=name)


def variable(name):
    return make("variable", tag=name)


def call(agent, names):
    return make("call", names, tag=agent)


def subterms(term):
    return [term] + [inner for part in term.parts for inner in subterms(part)]


def unused(taken, number, stem):
    """The first `number` names with this stem that are not taken."""
    names = (f"{stem}{index}" for index in count() if f"{stem}{index}" not in taken)
    return tuple(next(names) for _ in range(number))


def substitute(term, mapping):
    """Simultaneous substitution that avoids capture."""
    images = tuple([mapping.get(name, name) for name in term.free])
    return term if images == term.free else _with_free_names(term, images)


@remembered
def _with_free_names(term, images):
    mapping = dict(zip(term.free, images))
    uses = [mapping[name] for name in term.uses]
    binds = term.binds
    if any(name in images for name in binds):
        binds = unused(images, len(binds), "v")
    mapping.update(zip(term.binds, binds))
    return make(term.kind, uses, binds, [substitute(part, mapping) for part in term.parts], term.tag)


@remembered
def unfold(recursion):
    """The body of `rec X. P`, with the whole for `X`."""

    def replace(term):
        if term.kind in ("variable", "rec") and term.tag == recursion.tag:
            return recursion if term.kind == "variable" else term
        if any(name in recursion.free for name in term.binds):
            binds = unused(recursion.free + term.free, len(term.binds), "v")
            term = term.but(binds=binds, parts=[substitute(term.body, dict(zip(term.binds, binds)))])
        return term.but(parts=[replace(part) for part in term.parts])

    return replace(recursion.body)
