"""Runs the commands of an MWB or ABC file, and of the files that it includes."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from hdasp.syntax.decoding import guessed_characters, load
from hdasp.syntax.dialects import COMPARISONS, Span, Translation
from hdasp.syntax.dialects.commands import WORD, Agent, Command, parse_agent, parse_file, without_comments
from hdasp.syntax.dialects.elaboration import Elaborator, Names, Scope
from hdasp.syntax.dialects.environment import Entry, Pushed, Site
from hdasp.syntax.dialects.queries import first_reading
from hdasp.syntax.limits import MAX_BYTES, MAX_INCLUDE_DEPTH, MAX_INCLUDES, MAX_PUSHED, MAX_WARNINGS
from hdasp.syntax.names import free_names
from hdasp.syntax.parsing import Unexpected
from hdasp.syntax.source import Diagnostic, InputError, Source, quoted, refusal
from hdasp.syntax.terms import Check, Process
from hdasp.syntax.wellformed import check_process

_SIGNS_OF_ABC = [
    r"(?m:^[ \t]*+(?:load|push|pop|reset|value|w?lt|exit)\b)",
    r"[=.|+)] *+[A-Z]\w*+ ++[a-z]",  # a call by juxtaposition
    r"\(\*(?s:(?!\*\)|\(\*).)*+\(\*",  # a nested comment
]


def specification(source: Source, dialect: str | None) -> Translation:
    """With no `dialect`, the likelier of the two is taken, unless only the other can parse the file."""
    if dialect:
        return _Session(dialect).run(source)
    likelier, other = ("abc", "mwb") if re.search("|".join(_SIGNS_OF_ABC), source.text) else ("mwb", "abc")
    try:
        return _Session(likelier).run(source)
    except Unexpected as error:
        return first_reading(partial(_Session(other).run, source), failed=error)


class _Session:
    def __init__(self, dialect: str) -> None:
        self._dialect = dialect
        self._elaborator = Elaborator()
        self._files: list[Source] = []
        self._size = 0
        self._notices: list[Diagnostic] = []
        self._stack: tuple[Pushed, ...] = ()
        self._time = 0

    def run(self, source: Source) -> Translation:
        # Every file is read first, so that no invented name is one that a later command uses.
        commands = list(self._commands(source, ()))
        checks = []
        for origin, command in commands:
            self._time += 1
            if command.word in COMPARISONS:
                checks.append(self._check(command, self._site(origin)))
            else:
                self._perform(command, origin)
        self._time += 1
        self._link_the_rest()
        notices = (*self._notices, *list(self._elaborator.warnings.values())[:MAX_WARNINGS])
        paths = tuple(dict.fromkeys([str(file.path) for file in self._files if file.path]))
        definitions = self._elaborator.definitions
        return Translation(
            source,
            definitions,
            tuple(checks),
            (),
            notices,
            self._dialect,
            None,
            paths,
            notation=self._notation,
            command=self._command,
        )

    def _site(self, source: Source) -> Site:
        return Site(source, self._time, self._stack)

    def _commands(self, source: Source, including: tuple[str, ...]) -> Iterator[tuple[Source, Command]]:
        self._files.append(source)
        self._size += len(source.text)
        code = without_comments(source, self._dialect)
        self._notices += guessed_characters(source, code)
        self._reserve(code)
        including += (os.path.realpath(source.path),) if source.path else ()
        for command in parse_file(source, code, self._dialect):
            if command.word in ("input", "load"):
                yield from list(self._commands(self._included(command, source, including), including))
            else:
                yield source, command

    def _reserve(self, code: str) -> None:
        words = set(re.findall(WORD[self._dialect], code))
        self._elaborator.names.reserve(words)
        self._elaborator.agents.reserve(words)

    def _included(self, command: Command, source: Source, including: tuple[str, ...]) -> Source:
        """The file is looked for beside the one that includes it, then in the working directory."""
        written = command.operands[0]
        beside = (source.path.parent if source.path else Path()) / written
        path = next((path for path in (beside, Path(written)) if os.path.exists(path)), None)
        if path is None or not path.is_file():
            problem = "there is no such file" if path is None else "it is not a plain file"
        elif os.path.realpath(path) in including:
            problem = "it is being read already, so the includes form a cycle"
        elif len(including) > MAX_INCLUDE_DEPTH:
            problem = f"includes are nested more than {MAX_INCLUDE_DEPTH} deep"
        elif len(self._files) > MAX_INCLUDES or self._size + path.stat().st_size > MAX_BYTES:
            problem = f"the limit is {MAX_INCLUDES:,} includes and {MAX_BYTES // 10**6} MB in all"
        else:
            return load("./-" if str(path) == "-" else path)
        raise refusal(f"cannot include {quoted(written)}: {problem}", source, command.at)

    def _perform(self, command: Command, source: Source) -> None:
        elaborator, operands = self._elaborator, command.operands
        if command.word == "agent":
            parameters = (*[pushed.name for pushed in self._stack], *operands[1:])
            elaborator.define(
                operands[0], Entry(parameters, command.agents[0], command.at, self._site(source))
            )
        elif command.word == "clear" and self._dialect == "abc":
            for agent in operands or elaborator.entries:
                if (entry := elaborator.entries.get(agent)) and entry.cleared is None:
                    entry.cleared = self._time
        elif command.word in ("clear", "reset"):
            for agent in operands or list(elaborator.entries):
                elaborator.define(agent, None)
        elif command.word == "push":
            self._stack += tuple([Pushed(name) for name in operands])
            if len(self._stack) > MAX_PUSHED:
                raise refusal(
                    f"more than {MAX_PUSHED:,} names are pushed", source, command.at, "`pop` some first"
                )
        elif command.word == "pop":
            count = int(operands[0].lstrip("0")[:9] or 0) if operands else 1
            if count > len(self._stack):
                message = "this pops more names than are pushed"
                self._notices.append(Diagnostic(message, source, command.at, None, "warning"))
            self._stack = self._stack[: max(0, len(self._stack) - count)]
        else:
            message = f"the command `{command.word}` is not supported, and is skipped"
            self._notices.append(Diagnostic(message, source, command.at, None, "notice"))

    def _check(self, command: Command, site: Site) -> Check:
        (left, right), arguments = self._applied(command.agents, command.operands, site)
        definitions = self._elaborator.definitions
        check = Check(site.source, command.at, site.source.line(command.at), left, right, definitions)
        check.weak, check.by, check.by_at = command.word.startswith("w"), "open", command.at
        if command.operands:
            # Each listed name differs from every free name; the others may still be identified.
            free = dict.fromkeys(free_names(left, definitions) + free_names(right, definitions))
            chosen = dict.fromkeys([self._elaborator.names(word) for word in command.operands])
            listed = tuple([name for name in chosen if name in free])
            others = [name for name in free if name not in chosen and name not in arguments]
            groups = [(*listed, other) for other in others] or [listed]
            check.distinct = tuple([group for group in groups if len(group) > 1])
        return check

    def _applied(self, agents: tuple[Agent, ...], listed: Names, site: Site) -> tuple[list[Process], Names]:
        """The agents as processes, applied to the same new names if they are abstractions."""
        elaborator = self._elaborator
        elaborator.called.clear()
        awaited, *others = [[word for word, _ in elaborator.awaited(agent, site)] for agent in agents]
        if others and len(others[0]) != len(awaited):
            message = f"the agents lack different numbers of arguments: {len(awaited)} and {len(others[0])}"
            raise refusal(message, site.source, agents[1].at, "give each call all of its arguments")
        arguments = self._new_names(awaited, agents, listed, site) if awaited else ()
        processes = [Scope(elaborator, site).process(agent, arguments, 0) for agent in agents]
        elaborator.link_called()
        for process in processes:
            check_process(process, site.source, elaborator.definitions)
        return processes, arguments

    def _new_names(self, awaited: list[str], agents: tuple[Agent, ...], listed: Names, site: Site) -> Names:
        """The parameters' own spellings, where the agents do not use them."""
        elaborator, spell = self._elaborator, self._elaborator.names
        pending, words, called = list(agents), {*listed, *[pushed.name for pushed in site.stack]}, []
        for agent in pending:
            pending += agent.parts
            words.update(agent.names, [agent.head] * (agent.kind in ("input", "output")))
            called += [agent.head] * (agent.kind == "call" and agent.head in elaborator.entries)
        elaborator.called += called
        elaborator.link_called()
        taken = {spell(word) for word in sorted(words)}
        taken.update(*{elaborator.definitions[elaborator.agents(agent)].globals for agent in called})
        names = []
        for word in awaited:
            names.append(spell.unused(spell(word)) if spell(word) in taken else spell(word))
            taken.add(names[-1])
        return tuple(names)

    def _link_the_rest(self) -> None:
        """The tools accept a faulty definition until a command uses it, so here it only gets a warning."""
        elaborator = self._elaborator
        with suppress(InputError):
            elaborator.called += elaborator.entries
            return elaborator.link_called()
        failures = 0
        for agent in elaborator.entries:
            try:
                elaborator.called.append(agent)
                elaborator.link_called()
            except InputError as error:
                fault, failures = error.diagnostic, failures + 1
                warning = replace(fault, message=f"{fault.message} (no check uses this)", severity="warning")
                elaborator.warnings[fault.source, fault.offset or 0] = warning
            if failures == MAX_WARNINGS:
                break
        return None

    def _notation(self, query: Source, spans: list[Span]) -> list[Process]:
        self._reserve(query.text)
        agents = tuple([parse_agent(query, span, self._dialect) for span in spans])
        return self._applied(agents, (), self._site(query))[0]

    def _command(self, query: Source) -> Check:
        self._reserve(query.text)
        command, *others = parse_file(query, without_comments(query, self._dialect), self._dialect)
        if others:
            raise refusal("only one command can be checked here", query, others[0].at)
        return self._check(command, self._site(query))
