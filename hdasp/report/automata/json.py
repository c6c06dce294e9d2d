"""The JSON format, with one state or transition on a line."""

from __future__ import annotations

import json
from collections.abc import Iterable

from hdasp.report.automata.summary import summary_json
from hdasp.report.automata.view import StateView, View


def to_json(view: View) -> str:
    transitions = [
        {
            "source": state.id,
            "target": each.target,
            "label": each.label,
            "map": each.map,
            "negative": each.negative,
        }
        for state in view.states
        for each in state.transitions
    ]
    fields = {"format": "1", "automaton": _dump(view.automaton.kind), "initial": str(view.automaton.initial)}
    if view.minimal:
        fields["summary"] = _dump(summary_json(view.minimal))
    fields["states"] = _rows(map(_state, view.states))
    fields["transitions"] = _rows(transitions)
    return "{" + ",\n ".join([f'"{key}": {value}' for key, value in fields.items()]) + "}\n"


def _state(state: StateView) -> dict[str, object]:
    names = list(state.names)
    entry: dict[str, object] = {"id": state.id, "process": state.process, "names": names}
    if state.stage is not None:
        entry["stage"] = state.stage
    if state.group:
        entry["generators"] = [
            {name: names[image] for name, image in zip(names, generator)}
            for generator in state.group.generators
        ]
        entry["group_order"] = state.group.order
    return entry


def _rows(entries: Iterable[object]) -> str:
    return "[" + ",".join([f"\n  {_dump(entry)}" for entry in entries]) + "]"


def _dump(value: object) -> str:
    return json.dumps(value)
