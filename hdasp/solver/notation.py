"""Names, labels and reindexings as ASP terms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from hdasp.automata.model import NEW, PINNED, Label, Names, is_new


def quote(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def name_term(name: int) -> str:
    return str(name) if abs(name) < NEW else f"new({name - NEW if name > 0 else name + NEW})"


def function_term(entries: Iterable[tuple[object, object]]) -> str:
    """The last entry is outermost, so that lists which differ by their newest names share a tail."""
    opened = [f"({name},{image}," for name, image in entries]
    return "".join(reversed(opened)) + "nil" + ")" * len(opened)


def reindexing_term(
    domain: Sequence[object], left: Sequence[object], codomain: Sequence[object], right: Sequence[object]
) -> str:
    """The reindexing that relates `domain[i]` to `codomain[j]` when `left[i] == right[j]`."""
    forth, back = dict(zip(right, codomain)), dict(zip(left, domain))
    return (
        f"({function_term(zip(domain, [forth.get(each, 'none') for each in left]))},"
        f"{function_term(zip(codomain, [back.get(each, 'none') for each in right]))})"
    )


class Notation:
    """Writes labels, numbers embeddings, and remembers what the facts must then declare."""

    def __init__(self, pinned: Callable[[int], str]) -> None:
        self.shapes = {"tau": None, "message": None}
        self.constants: dict[str, None] = {}
        self.embeddings: list[str] = []
        self._pinned = pinned
        self._labels: dict[Label, tuple[str, Names]] = {}
        self._numbers: dict[tuple[Names, Names, Names], int] = {}

    def edge(self, source: Names, label: Label, embedding: Names, target: Names) -> str:
        """The label and the embedding's number, as two arguments."""
        found = self._labels.get(label)
        if found is None:
            new = tuple([name for name in dict.fromkeys(label.names) if is_new(name)])
            found = self._labels[label] = self._label(label, len(new)), new
        number = self._numbers.get((source, found[1], embedding))
        if number is None:
            number = self.embedding(source, found[1], embedding, target)
        return f"{found[0]},{number}"

    def embedding(self, source: Names, new: Names, embedding: Names, target: Names) -> int:
        number = self._numbers.setdefault((source, new, embedding), len(self.embeddings))
        if number == len(self.embeddings):
            codomain = [name_term(name) for name in source + new]
            self.embeddings.append(reindexing_term(target, embedding, codomain, source + new))
        return number

    def _label(self, label: Label, new: int) -> str:
        if label.kind == "burst":
            messages = [(self._applied("message", names), copies) for names, copies in label.messages()]
            return f"burst({new},{function_term(messages)})"
        if label.kind == "identify":
            return f"identify({label.names[0]},{label.names[1]})"
        shape = f"{label.kind}({label.shape[0][0]})" if label.shape else label.kind
        self.shapes[shape] = None
        return self._applied(shape, label.names)

    def _applied(self, shape: str, names: Names) -> str:
        terms = [quote(self._pinned(name)) if name >= PINNED else name_term(name) for name in names]
        self.constants.update((term, None) for term, name in zip(terms, names) if name >= PINNED)
        return "(" * len(terms) + shape + "".join([f",{term})" for term in terms])
