"""Well-formedness of definitions and processes, and the global names of each definition."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from hdasp.syntax.limits import MAX_GLOBALS
from hdasp.syntax.scopes import refuse_capture
from hdasp.syntax.source import InputError, Source, quoted, refusal
from hdasp.syntax.survey import UNGUARDED_HINT, Survey
from hdasp.syntax.terms import Call, Definition, Definitions, Process


def collect(definitions: Iterable[Definition]) -> dict[str, Definition]:
    table: dict[str, Definition] = {}
    for definition in definitions:
        if (first := table.setdefault(definition.agent, definition)) is not definition:
            hint = f"the first definition is on line {first.source.line(first.at)}; rename or remove one"
            raise refusal(f"{quoted(first.agent)} is defined twice", definition.source, definition.at, hint)
    return table


def link(added: Definitions, definitions: Definitions) -> dict[str, Survey]:
    """Checks the calls and the recursion of `added`, and sets their `globals`. The rest have theirs."""
    surveys = {agent: Survey(d.body, d.parameters, d.source) for agent, d in added.items()}
    for survey in surveys.values():
        check_calls(survey, definitions)
    _check_guarded(surveys)
    _set_globals(definitions, surveys)
    return surveys


def check_definitions(added: Definitions, definitions: Definitions) -> list[Definition]:
    """Links `added` and refuses capture. Returns those of them that hold a restriction."""
    surveys = link(added, definitions)
    for agent, definition in added.items():
        if not definition.globals.isdisjoint(surveys[agent].bound):
            refuse_capture(definition.body, definition.parameters, definition.source, definitions)
    return [definition for agent, definition in added.items() if surveys[agent].restricts]


def check_process(
    process: Process, source: Source, definitions: Definitions, witness: bool = False
) -> Survey:
    survey = Survey(process, (), source)
    check_calls(survey, definitions, witness)
    if survey.bound and survey.calls:
        refuse_capture(process, (), source, definitions)
    return survey


def check_calls(survey: Survey, definitions: Definitions, witness: bool = False) -> None:
    for call in survey.calls:
        definition = definitions.get(call.agent)
        if definition is None:
            raise unknown_agent(call.agent, survey.source, call.at, definitions)
        if len(call.names) != len(definition.parameters):
            raise wrong_arity(call.agent, definition.parameters, len(call.names), survey.source, call.at)
        for name, _ in call.renamed:
            if not witness:
                message = "only a witness can replace a global name"
                raise refusal(message, survey.source, call.at, f"make {quoted(name)} a parameter")
            if name not in definition.globals:
                message = f"{quoted(name)} is not a global name of {quoted(call.agent)}"
                raise refusal(message, survey.source, call.at)


def unknown_agent(agent: str, source: Source, at: int, known: Iterable[str]) -> InputError:
    from difflib import get_close_matches

    alike = sorted(known, key=lambda other: abs(len(other) - len(agent)))[:2000]
    spellings = {other[:50].lower(): other for other in alike}
    nearest = get_close_matches(agent[:50].lower(), spellings, 1, 0.5)
    hint = (
        f"did you mean {quoted(spellings[nearest[0]])}?" if nearest else "define it, or correct its spelling"
    )
    return refusal(f"unknown agent {quoted(agent)}", source, at, hint)


def wrong_arity(agent: str, parameters: tuple[str, ...], given: int, source: Source, at: int) -> InputError:
    count = len(parameters)
    message = (
        f"{quoted(agent)} takes {count or 'no'} argument{'s' * (count != 1)}, but is given {given or 'none'}"
    )
    head = f"{agent}({', '.join(parameters)})" if parameters else agent
    return refusal(message, source, at, f"call it as it is defined: {quoted(head)}")


def _check_guarded(surveys: Mapping[str, Survey]) -> None:
    finished: set[str] = set()
    path: dict[str, None] = {}

    def visit(agent: str) -> None:
        path[agent] = None
        for call in surveys[agent].unguarded:
            if call.agent in path:
                raise _unguarded(call, list(path), surveys[agent].source)
            if call.agent in surveys and call.agent not in finished:
                visit(call.agent)
        del path[agent]
        finished.add(agent)

    for agent, survey in surveys.items():
        if survey.unguarded and agent not in finished:
            visit(agent)


def _unguarded(call: Call, path: list[str], source: Source) -> InputError:
    between = path[path.index(call.agent) + 1 :]
    through = f" through {quoted(', '.join(between))}" if between else ""
    message = f"unguarded recursion: {quoted(call.agent)} calls itself{through} before any prefix"
    return refusal(message, source, call.at, UNGUARDED_HINT)


def _set_globals(definitions: Definitions, surveys: Mapping[str, Survey]) -> None:
    """Agents that call each other have the same global names, so each component is solved once."""
    callees = {agent: [call.agent for call in survey.calls] for agent, survey in surveys.items()}
    shared: dict[frozenset[str], frozenset[str]] = {}
    total = 0
    for component in _components(callees):
        below = {definitions[callee].globals for agent in component for callee in callees[agent]}
        names = max(below, key=len, default=frozenset[str]())
        others = (
            [surveys[agent].free for agent in component],
            [other for other in below if other is not names],
        )
        if extra := [other for group in others for other in group if not other <= names]:
            names = names.union(*extra)
            total += 0 if names in shared else len(names)
            names = shared.setdefault(names, names)
        if total > MAX_GLOBALS:
            definition = definitions[component[0]]
            message = f"the definitions have more than {MAX_GLOBALS:,} global names, counted for each agent"
            raise refusal(
                message, definition.source, definition.at, "use fewer names, or shorter chains of calls"
            )
        for agent in component:
            definitions[agent].globals = names


def _components(successors: Mapping[str, list[str]]) -> Iterator[list[str]]:
    """Strongly connected components, each after all that it reaches (the path-based algorithm)."""
    place: dict[str, int] = {}  # on the stack, or -1 when the node's component is out
    stack: list[str] = []
    roots: list[int] = []
    walk = [(-1, iter(successors))]
    while walk:
        for node in walk[-1][1]:
            index = place.get(node) if node in successors else -1
            if index is None:
                place[node] = len(stack)
                roots.append(len(stack))
                walk.append((len(stack), iter(successors[node])))
                stack.append(node)
                break
            while index >= 0 and index < roots[-1]:
                roots.pop()
        else:
            start = walk.pop()[0]
            if roots and roots[-1] == start:
                roots.pop()
                component = stack[start:]
                del stack[start:]
                place.update(dict.fromkeys(component, -1))
                yield component
