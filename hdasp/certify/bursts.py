"""Bursts: all the messages that can leave an asynchronous process, at once."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from hdasp.certify.congruence import CONSTANTS, Congruence
from hdasp.certify.terms import NEW, Name, Term, fresh_names, is_private

Message = tuple[Name, ...]

_THEIRS = "-"  # marks a name that the defender extrudes, until it is paired with one of the attacker's


class _Partial(NamedTuple):
    """A correspondence under way: each side's messages that have no partner yet, and the defender's rest."""

    ours: tuple[Message, ...]
    theirs: tuple[Message, ...]
    rest: Term
    paired: frozenset[Name]


def leaving(messages: Sequence[Message], private: Collection[Name]) -> tuple[list[Message], set[Name]]:
    """The messages that can leave, and the names they extrude. Sending a channel lets its messages out."""
    hidden = set(private)
    while True:
        out = [message for message in messages if message[0] not in hidden]
        if hidden.isdisjoint(sent := {name for message in out for name in message}):
            return out, set(private) - hidden
        hidden -= sent


class Bursts:
    def __init__(self, congruence: Congruence) -> None:
        self.congruence = congruence
        self.terms = congruence.terms

    def messages(self, messages: Iterable[Message]) -> Term:
        return self.terms.parallel([self.terms.make("output", names, [self.terms.nil]) for names in messages])

    def answers(self, messages: Sequence[Message], attacker: Term, defender: Term) -> Iterator[Term]:
        """What the defender can become by the same burst, if it is to face `attacker`.

        Of the correspondences between new names that give one pair up to renaming, only one is followed.
        """
        flat = self.congruence.flat(defender, CONSTANTS)
        outputs = [thread.names for thread in flat.threads if thread.kind == "output"]
        theirs, extruded = leaving(outputs, set(filter(is_private, flat.free)))
        if len(theirs) != len(messages):
            return
        opened: dict[Name, Name] = dict(zip(sorted(extruded, key=str), fresh_names(_THEIRS, ())))
        gone = set(theirs)
        rest = self.terms.parallel([t for t in flat.threads if t.kind != "output" or t.names not in gone])
        rest = self.congruence.normal(self.terms.rename(rest, opened), CONSTANTS)
        level = [_Partial(tuple(messages), _renamed(theirs, opened), rest, frozenset())]
        for _ in messages:
            found: dict[Term, _Partial] = {}
            for partial in level:
                # The first message of either side needs a partner: take the side with fewer cases.
                ours_first = self._pairings(partial, partial.ours[:1], partial.theirs, attacker)
                if len(ours_first) > 1:
                    theirs_first = self._pairings(partial, partial.ours, partial.theirs[:1], attacker)
                    ours_first = min(ours_first, theirs_first, key=len)
                found |= ours_first
            level = list(found.values())
        for partial in level:
            yield self.congruence.normal(partial.rest, CONSTANTS)

    def shape(self, left: Term, right: Term) -> Term:
        """The same term for two pairs only if one is the other under a one-to-one renaming."""
        both = self.terms.parallel(self._tagged("left", left) + self._tagged("right", right))
        return self.congruence.scopes.restrict(both.free, both)

    def _pairings(
        self, partial: _Partial, ours: Sequence[Message], theirs: Sequence[Message], attacker: Term
    ) -> dict[Term, _Partial]:
        """The ways to give one more message a partner, by their form up to a renaming of the new names."""
        found = {}
        for our in dict.fromkeys(ours):
            for their in dict.fromkeys(theirs):
                self.terms.spend()
                pairs = {old: new for old, new in zip(their, our) if str(old)[0] == _THEIRS}
                unpaired = {name for name in our if str(name)[0] == NEW} - partial.paired
                one_to_one = len(pairs) == len(unpaired) and set(pairs.values()) == unpaired
                if one_to_one and _renamed([their], pairs) == (our,):
                    extended = _Partial(
                        _without(our, partial.ours),
                        _renamed(_without(their, partial.theirs), pairs),
                        self.terms.rename(partial.rest, pairs),
                        partial.paired | unpaired,
                    )
                    found[self._form(extended, attacker)] = extended
        return found

    def _form(self, partial: _Partial, attacker: Term) -> Term:
        whole = self.terms.parallel(
            self._tagged("ours", self.messages(partial.ours))
            + self._tagged("theirs", self.messages(partial.theirs))
            + self._tagged("paired", self.messages([(name,) for name in partial.paired]))
            + self._tagged("attacker", attacker)
            + self._tagged("defender", partial.rest)
        )
        return self.congruence.scopes.restrict([n for n in whole.free if str(n)[0] in (NEW, _THEIRS)], whole)

    def _tagged(self, tag: str, process: Term) -> list[Term]:
        return [self.terms.make("tag", (), [thread], agent=tag) for thread in process.threads]


def _renamed(messages: Iterable[Message], renaming: dict[Name, Name]) -> tuple[Message, ...]:
    return tuple([tuple([renaming.get(name, name) for name in message]) for message in messages])


def _without(message: Message, messages: tuple[Message, ...]) -> tuple[Message, ...]:
    index = messages.index(message)
    return messages[:index] + messages[index + 1 :]
