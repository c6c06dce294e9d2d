"""The Aldebaran format of mCRL2 and CADP."""

from __future__ import annotations

from hdasp.automata.model import Automaton
from hdasp.minimal.ordinary import unfold
from hdasp.report.automata.notation import show_label


def to_aut(automaton: Automaton, max_states: int) -> str:
    size, steps, free = unfold(automaton, max_states)
    lines = [f"des (0,{len(steps)},{size})"]
    for source, label, new, target in steps:
        # No name of a process starts with an underscore, so a spare name is never a free one.
        spelling = {
            name: free[name] if name < len(free) else f"_{name - len(free) + 1}" for name in label.names
        }
        # mCRL2 reads a bar as a multi-action, and CADP reads `i` as the silent action.
        text = show_label(label, spelling, new).replace("|", "&")
        lines.append(f'({source},"{"i()" if text == "i" else text}",{target})')
    return "\n".join(lines) + "\n"
