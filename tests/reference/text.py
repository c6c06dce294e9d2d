"""Reference terms to `.pi` text, and the product's parsed terms to reference terms."""

from hdasp.syntax import terms as parsed
from tests.reference import terms


def show(term, suffix=""):
    """`suffix` goes after each agent's name, so that many pairs fit in one file."""
    parts = [show(part, suffix) for part in term.parts]
    rest = "" if term.parts == (terms.NIL,) else "." + "".join(parts)
    match term.kind:
        case "nil":
            return "0"
        case "tau":
            return f"tau{rest}"
        case "input":
            return f"{term.uses[0]}({', '.join(term.binds)}){rest}"
        case "output":
            return f"{term.uses[0]}<{', '.join(term.uses[1:])}>{rest}"
        case "new":
            return f"(new {', '.join(term.binds)}. {parts[0]})"
        case "match":
            return f"[{'='.join(term.uses)}]{parts[0]}"
        case "mismatch":
            return f"[{'!='.join(term.uses)}]{parts[0]}"
        case "sum":
            return f"({' + '.join(parts)})"
        case "parallel":
            return f"({' | '.join(parts)})"
        case "bang":
            return f"!{parts[0]}"
        case "rec":
            return f"rec {term.tag}. {parts[0]}"
        case "variable":
            return term.tag
        case "call":
            return term.tag + suffix + (f"({', '.join(term.uses)})" if term.uses else "")
    raise ValueError(term.kind)


def show_definitions(definitions, suffix=""):
    return [
        f"{show(terms.call(agent, parameters), suffix)} = {show(body, suffix)};"
        for agent, (parameters, body) in definitions.items()
    ]


def convert(process):
    match process:
        case parsed.Nil():
            return terms.NIL
        case parsed.Tau(body):
            return terms.tau(convert(body))
        case parsed.Input(channel, names, body):
            return terms.receive(channel, names, convert(body))
        case parsed.Output(channel, names, body):
            return terms.send(channel, names, convert(body))
        case parsed.Restriction(names, body):
            return terms.new(names, convert(body))
        case parsed.Match(left, right, equal, body):
            return (terms.match if equal else terms.mismatch)(left, right, convert(body))
        case parsed.Sum(parts):
            return terms.choice(*[convert(part) for part in parts])
        case parsed.Parallel(parts):
            return terms.parallel(*[convert(part) for part in parts])
        case parsed.Replication(body):
            return terms.bang(convert(body))
        case parsed.Rec(name, body):
            return terms.rec(name, convert(body))
        case parsed.Variable(name):
            return terms.variable(name)
        case parsed.Call(agent, names):
            return terms.call(agent, names)
    raise ValueError(process)


def convert_definitions(definitions):
    return {agent: (each.parameters, convert(each.body)) for agent, each in definitions.items()}
