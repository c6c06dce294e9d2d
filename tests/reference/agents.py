"""Definitions. A table maps an agent's name to (parameters, body); `link` puts it inside a term."""

from tests.reference.terms import call, subterms


class Agent:
    """A closed definition: its global names are extra parameters, so substitutions reach them."""

    def __init__(self, name, parameters, extra):
        self.name, self.arity, self.parameters, self.body = name, len(parameters), (*parameters, *extra), None

    def __lt__(self, other):
        return self.name < other.name


def reachable(terms, definitions):
    found, pending = {}, list(terms)
    while pending:
        for term in subterms(pending.pop()):
            if term.kind == "call" and term.tag not in found:
                found[term.tag] = definitions[term.tag]
                pending.append(definitions[term.tag][1])
    return found


def global_names(terms, definitions):
    found = reachable(terms, definitions).values()
    return tuple(sorted({name for parameters, body in found for name in body.free if name not in parameters}))


def link(process, definitions):
    agents = {}

    def resolve(term):
        if term.kind != "call":
            return term.but(parts=[resolve(part) for part in term.parts])
        extra = global_names([term], definitions)
        if term.tag not in agents:
            parameters, body = definitions[term.tag]
            agents[term.tag] = Agent(term.tag, parameters, extra)
            agents[term.tag].body = resolve(body)
        return call(agents[term.tag], term.uses + extra)

    return resolve(process)
