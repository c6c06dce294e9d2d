"""The benchmark families, as `.pi` text.

Every model ends in one check that expects equivalence. It has these variants:

- `plain`: the check holds;
- `open`: the same `by open`, with every channel distinct;
- `apart`: each side has its own definition of what the two have in common, so nothing is set aside;
- `deep`, `shallow`: one branch of the right side is wrong, far from the start or near it, so the
  check fails and prints an attack.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

VARIANTS = ("plain", "open", "apart", "deep", "shallow")
# A wrong branch confuses two held names, so it needs a state that holds two.
SMALLEST = 2

_CELL = "CELL(i, o) = i(x).o<x>.CELL(i, o)"
_CYCLER = (
    "A(a, b, c, d) = a().C(a, b, c, d)",
    "B(a, b, c, d) = b().A(a, b, c, d)",
    "C(a, b, c, d) = c().E(a, b, c, d)",
    "D(a, b, c, d) = d<>.A(a, b, c, d)",
    "E(a, b, c, d) = b().D(a, b, c, d) + d<>.B(a, b, c, d)",
)

# A state of the scheduler's specification: whose turn it is, and the running tasks as a bit set.
_Schedule = tuple[int, int]


@dataclass(frozen=True)
class Family:
    summary: str
    lines: Callable[[int, str], list[str]]
    sizes: tuple[int, ...]
    variants: tuple[str, ...] = ("plain", "deep", "shallow")


def model(family: str, size: int, variant: str = "plain") -> str:
    chosen = FAMILIES[family]
    if size < SMALLEST:
        raise ValueError(f"the smallest size is {SMALLEST}")
    if variant not in chosen.variants:
        raise ValueError(f"{family} has no variant {variant}; it has {', '.join(chosen.variants)}")
    return "\n".join([f"# {chosen.summary} n = {size}.", *chosen.lines(size, variant), ""])


def expected(variant: str) -> str:
    return "different" if variant in ("deep", "shallow") else "equivalent"


def _scheduler(size: int, variant: str) -> list[str]:
    busy = [state for state in _by_distance(size) if state[1]]
    wrong = {"shallow": busy[0], "deep": busy[-1]}.get(variant)
    lines = list(_CYCLER)
    for turn, running in [(turn, running) for turn in range(size) for running in range(1 << size)]:
        moves = _moves(size, (turn, running))
        if (turn, running) == wrong:
            # A task finishes, but is still taken to be running.
            moves[0] = moves[0][0], (turn, running)
        branches = [f"{channel}().S{target[0]}X{target[1]}" for channel, target in moves]
        lines.append(f"S{turn}X{running} = {' + '.join(branches)}")
    cyclers = [f"{'D' if k else 'A'}(a{k}, b{k}, c{k}, c{(k - 1) % size})" for k in range(size)]
    ring = _system(_names("c", size), cyclers)
    return lines + _check(f"{ring} ~~ S0X0", variant, _names("a", size) + _names("b", size))


def _moves(size: int, state: _Schedule) -> list[tuple[str, _Schedule]]:
    turn, running = state
    moves = [(f"b{task}", (turn, running ^ 1 << task)) for task in range(size) if running >> task & 1]
    if not running >> turn & 1:
        moves.append((f"a{turn}", ((turn + 1) % size, running | 1 << turn)))
    return moves


def _by_distance(size: int) -> list[_Schedule]:
    states = [(0, 0)]
    seen = set(states)
    for state in states:
        for _, target in _moves(size, state):
            if target not in seen:
                seen.add(target)
                states.append(target)
    return states


def _buffer(size: int, variant: str) -> list[str]:
    links = _names("m", size)[1:]
    channels = ["a", *links, "b"]
    chain = _system(links, [f"CELL({i}, {o})" for i, o in zip(channels, channels[1:])])
    queue = _store("Q", size, variant, first_only=True)
    return [_CELL, *queue, *_check(f"{chain} ~~ Q0(a, b)", variant, ["a", "b"])]


def _bag(size: int, variant: str) -> list[str]:
    cells = " | ".join(["CELL(a, b)"] * size)
    return [_CELL, *_store("B", size, variant, first_only=False), "", f"check {cells} ~ B0(a, b)"]


def _store(agent: str, size: int, variant: str, first_only: bool) -> list[str]:
    """A queue, which gives up the first name that it holds, or a bag, which gives up any."""

    def holding(names: Sequence[str]) -> str:
        return f"{agent}{len(names)}({', '.join(['i', 'o', *names])})"

    lines = []
    for count in range(size + 1):
        held = _names("x", count)
        sent = held[:1] if first_only else list(held)
        if count == _wrong_at(size, variant):
            sent[0] = held[1]
        branches = [f"o<{name}>.{holding(held[:k] + held[k + 1 :])}" for k, name in enumerate(sent)]
        if count < size:
            branches.append(f"i(x{count}).{holding(_names('x', count + 1))}")
        lines.append(f"{holding(held)} = {' + '.join(branches)}")
    return lines


def _stacks(size: int, variant: str) -> list[str]:
    return [*_stack("S", size, "plain"), *_stack("T", size, variant), "", "check S0(a) ~ T0(a)"]


def _stacks_with_generator(size: int, variant: str) -> list[str]:
    stacks = _stack("S", size, "plain") + _stack("T", size, variant)
    other = "OWN" if variant == "apart" else "GEN"
    generators = [f"{agent}(c) = new y. c<y>.{agent}(c)" for agent in dict.fromkeys(["GEN", other])]
    return [*stacks, *generators, "", f"check GEN(a) | S0(a) ~ {other}(a) | T0(a)"]


def _stack(agent: str, size: int, variant: str) -> list[str]:
    def holding(count: int) -> str:
        return f"{agent}{count}({', '.join(['c', *_names('x', count)])})"

    lines = []
    for count in range(size + 1):
        held, branches = _names("x", count), []
        if held:
            top = held[-2] if count == _wrong_at(size, variant) else held[-1]
            branches.append(f"c<{top}>.{holding(count - 1)}")
        if count < size:
            is_new = "".join([f"[x{count}!={name}]" for name in ["c", *held]])
            branches.append(f"c(x{count}).{is_new}c<c>.{holding(count + 1)}")
        lines.append(f"{holding(count)} = {' + '.join(branches)}")
    return lines


def _wrong_at(size: int, variant: str) -> int | None:
    """How many names are held in the state that sends the wrong one."""
    return {"shallow": SMALLEST, "deep": size}.get(variant)


def _names(stem: str, count: int) -> list[str]:
    return [f"{stem}{k}" for k in range(count)]


def _system(private: Sequence[str], components: Sequence[str]) -> str:
    return "".join([f"new {name}. " for name in private]) + f"({' | '.join(components)})"


def _check(claim: str, variant: str, channels: Sequence[str]) -> list[str]:
    if variant == "open":
        return ["", f"distinct {', '.join(channels)}", f"check {claim} by open"]
    return ["", f"check {claim}"]


FAMILIES = {
    "scheduler": Family(
        "Milner's scheduler: a ring of n cyclers against its n * 2^n state specification.",
        _scheduler,
        sizes=(6, 8, 10),
        variants=("plain", "open", "deep", "shallow"),
    ),
    "buffer": Family(
        "A chain of n one-place cells against a queue of capacity n.",
        _buffer,
        sizes=(6, 40),
        variants=("plain", "open", "deep", "shallow"),
    ),
    "bag": Family(
        "n cells side by side against a bag of capacity n: k held names correspond in k! ways.",
        _bag,
        sizes=(6, 12),
    ),
    "stack": Family("Two stacks of n distinct names, kept distinct by mismatch.", _stacks, sizes=(50,)),
    "genstack": Family(
        "Each stack beside a generator of new names, so that a place holds a private or a public name.",
        _stacks_with_generator,
        sizes=(10, 12),
        variants=("plain", "apart", "deep", "shallow"),
    ),
}
