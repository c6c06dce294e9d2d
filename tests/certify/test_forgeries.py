"""Certificates for false claims, each abusing one rule, and each refused for that reason."""

import pytest

from tests.certify.writing import aside, both, check, left, link, outcome, pair, right, same

INERT, CONFLUENCE, CONTEXT = {"up_to": ["inert"]}, {"up_to": ["confluence"]}, {"up_to": ["context"]}
SERVED = "new m. ('m | !m.'a | {})"
SWAPPED = "new x, y. (a<x> | a<y> | x.'b | y.'c)"


def advanced(process, result, by="early", definitions=""):
    """The claim that confluent steps lead from a process to `result`."""
    return check(f"{process} ~~ {result} by {by}", same(result), definitions=definitions, **CONFLUENCE)


FORGERIES = {
    "cyclic strategy": (check("!a !~ !a", pair("!a", "!a", left("a()", "!a", 0))), "for ever"),
    "cycle through a renaming": (
        check(
            "A(a, b) !~ A(a, b)",
            pair("A(a, b)", "A(a, b)", left("a()", "A(b, a)", link(0, a="b", b="a"))),
            definitions="A(x, y) = x.A(y, x)",
        ),
        "for ever",
    ),
    "cycle of empty identifications": (
        check("a !~ a by open", pair("a", "a", left("identify a b", "a", 0))),
        "for ever",
    ),
    "invented move": (check("a !~ a", pair("a", "a", left("b()", "0"))), "cannot become"),
    "move on a private channel": (
        check("new m. (m | 'm) !~ tau", pair("new m. (m | 'm)", "tau", left("m()", "'m"))),
        "cannot become",
    ),
    "identical in an attack": (check("a !~ a", same("a")), "one move"),
    "not identical": (check("a ~ b", same("a", "b")), "not identical"),
    "identical but for a substitution": (check("[a=b]c ~ 0 by open", same("[a=b]c", "0")), "not identical"),
    "answer behind silent steps": (
        check("a !~~ tau.tau.a", pair("a", "tau.tau.a", left("a()", "0"))),
        "is not listed",
    ),
    "standing still": (check("tau !~~ 0", pair("tau", "0", left("tau", "0"))), "is not listed"),
    "merging renaming": (
        check(
            "a | 'a ~ a.'a + 'a.a",
            pair("a | 'b", "a.'b + 'b.a", *both("a()", "'b", "'b", 1), *both("b<>", "a", "a", 2)),
            same("'b"),
            same("a"),
            start=link(0, b="a"),
        ),
        "one-to-one",
    ),
    "renaming to a private name": (
        check("new m. m ~ 0", same("x", "x"), start=link(0, x="#0")),
        "not a name",
    ),
    "old name passed as new": (
        check(
            "new x. a<x> ~ a<a>",
            pair("new x. a<x>", "a<a>", *both("a<*a>", "0", "0", 1)),
            same("0"),
        ),
        "`new`",
    ),
    "name that only the defender knows": (
        check(
            "a(x) ~ a(x).[x=b]tau",
            pair("a(x)", "a(x).[x=b]tau", *both("a(*x)", "0", "0", 1), *both("a(a)", "0", "0", 1)),
            same("0"),
        ),
        "`a(b)`: it is not listed",
    ),
    "equal new names": (
        check(
            "a(x, y).[x!=a][x=y]tau ~ a(x, y)",
            pair(
                "a(x, y).[x!=a][x=y]tau",
                "a(x, y)",
                *[m for ns in ("a, a", "a, *x", "*x, a", "*x, *y") for m in both(f"a({ns})", "0", "0", 1)],
            ),
            same("0"),
        ),
        "`a(new_1, new_1)`: it is not listed",
    ),
    "inert name in a match": (
        check(
            "a(x).[x=a]tau ~ a(x)",
            pair("a(x).[x=a]tau", "a(x)", *both("a(~x)", "0", "0", 1)),
            same("0"),
            **INERT,
        ),
        "not listed with the target",
    ),
    "inert name in a match that waits": (
        check(
            "a(x).[x!=a]tau ~ a(x)",
            pair("a(x).[x!=a]tau", "a(x)", *both("a(~x)", "[x!=a]tau", "0", link(1, y="x"))),
            pair("[y!=a]tau", "0"),
            **INERT,
        ),
        "inert",
    ),
    "inert name as a channel": (
        check(
            "a(x).(x | 'b) ~ a(x).(x.'b + 'b.x)",
            pair("a(x).(x | 'b)", "a(x).(x.'b + 'b.x)", *both("a(~x)", "x | 'b", "x.'b + 'b.x", 1)),
            pair("x | 'b", "x.'b + 'b.x", *both("x()", "'b", "'b", 2), *both("b<>", "x", "x", 3)),
            same("'b"),
            same("x"),
            **INERT,
        ),
        "inert",
    ),
    "inert name tested on the defender's path": (
        check(
            "a(x).tau.[x!=a]b ~~ a(x).b",
            pair("a(x).tau.[x!=a]b", "a(x).b", *both("a(~x)", "b", "b", 1)),
            same("b"),
            up_to=["inert", "confluence"],
        ),
        "not listed with the target",
    ),
    "inert name behind an aside": (
        check(
            "a(x).(c | [x=a]tau) ~ a(x).c",
            pair("a(x).(c | [x=a]tau)", "a(x).c", *both("a(~x)", "c | [x=a]tau", "c", 1)),
            aside("c | [x=a]tau", "c", "c", 2),
            pair("[x=a]tau", "0"),
            up_to=["inert", "context"],
        ),
        "inert",
    ),
    "aside as its own reason": (check("a ~ b", aside("a", "b", "0", 0), **CONTEXT), "leads back"),
    "absorbed aside": (
        check("!a | b ~ !a", aside("!a | b", "!a", "a", 1), aside("!a | b", "!a", "a", 0), **CONTEXT),
        "leads back",
    ),
    "aside and burst as each other's reason": (
        check(
            "'a | !b ~ 'a | !c by async",
            pair("'a | !b", "'a | !c", *both("burst a<>", "!b", "!c", 1)),
            aside("!b", "!c", "0", 0),
            **CONTEXT,
        ),
        "burst leads back",
    ),
    "aside under ground": (
        check(
            "new m. (m<a> | m(x).[x=a]b) ~ new m. (m<a> | m(x)) by ground",
            aside("new m. (m<a> | m(x).[x=a]b)", "new m. (m<a> | m(x))", "m<a>", 1, "m"),
            pair("m(x).[x=a]b", "m(x)", *both("m(*x)", "0", "0", 2)),
            same("0"),
            **CONTEXT,
        ),
        "set aside here",
    ),
    "aside that captures a name": (
        check("a ~ 0", aside("a", "0", "a", 1, "a"), same("0"), **CONTEXT),
        "not the component",
    ),
    "mismatch brought in by an aside": (
        check(
            "b ~ 0 by open",
            aside("b", "0", "0", 1, "m"),
            pair("[m!=a]b", "0", left("identify a m", "0", 2)),
            same("0"),
            **CONTEXT,
        ),
        "mismatch",
    ),
    "confluence in a strong check": (check("tau.a ~ a", same("a"), **CONFLUENCE), "weak check only"),
    "confluence before a congruence's first move": (advanced("tau.a", "a", "early-congruence"), "`start`"),
    "confluence backwards": (
        check("tau.a ~~ 0", pair("tau.a", "0", left("tau", "tau.a", 0)), **CONFLUENCE),
        "not listed with the target",
    ),
    "silent step in a choice": (advanced("tau.a + b", "a"), "`start`"),
    "public channel": (advanced("a | 'a", "0"), "`start`"),
    "two receivers": (advanced("new m. ('m | m.a | m.b)", "a"), "`start`"),
    "two senders": (advanced("new m. ('m.a | 'm.b | m)", "a"), "`start`"),
    "rival behind a prefix": (advanced(SERVED.format("b.m"), "'a | new m. (!m.'a | b.m)"), "`start`"),
    "channel that escapes": (advanced(SERVED.format("b<m>"), "'a | new m. (!m.'a | b<m>)"), "`start`"),
    "rival in a definition": (
        advanced(
            SERVED.format("b.A(m)"), "'a | new m. (!m.'a | b.A(m))", definitions="A(x) = c.B(x)  B(y) = y"
        ),
        "`start`",
    ),
    "server that changes": (
        advanced("new m. ('m.a | 'm.b | m.A(m))", "a", definitions="A(m) = 0"),
        "`start`",
    ),
    "server that spawns a rival": (
        advanced(
            "new m. (m<a> | m<b> | A(m))",
            "new m. (m<b> | A(m) | m(y).a<y>)",
            definitions="A(m) = m(x).(A(m) | m(y).x<y>)",
        ),
        "`start`",
    ),
    "late answered early": (
        check(
            "a(x) + a(x).b ~ a(x) + a(x).b + a(x).[x=a]b by late",
            pair(
                "a(x) + a(x).b",
                "a(x) + a(x).b + a(x).[x=a]b",
                *both("commit a 1", "a(x)", "a(x)", 1),
                *both("commit a 1", "a(x).b", "a(x).b", 2),
                right("commit a 1", "a(x).[x=a]b", 3),
            ),
            same("a(x)"),
            same("a(x).b"),
            same("a(x)", "a(x).[x=a]b"),
        ),
        "not identical",
    ),
    "the defender's abstraction attacks": (
        check(
            "a.(b + tau.c) + a.c !~~ a.(b + tau.c) by late",
            pair("a.(b + tau.c) + a.c", "a.(b + tau.c)", left("commit a 0", "a.c", 1)),
            pair("a.c", "a.(b + tau.c)", right("a()", "b + tau.c", 2)),
            pair("c", "b + tau.c", right("b()", "0")),
        ),
        "side that committed",
    ),
    "latent communication": (
        check("!(a + 'b) ~ !a | !'b by open", pair("!(a + 'b)", "!a | !'b")),
        "identify",
    ),
    "distinction that was never made": (
        check(
            "new x. a<x>.a(y).[x=y]tau ~ new x. a<x>.a(y) by open",
            pair("new x. a<x>.a(y).[x=y]tau", "new x. a<x>.a(y)", *both("a<*x>", "a(y).[x=y]tau", "a(y)", 1)),
            pair("a(y).[x=y]tau", "a(y)", *both("a(*y)", "[x=y]tau", "0", 2)),
            pair("[x=y]tau", "0"),
        ),
        "identify",
    ),
    "one pair under two distinctions": (
        check(
            "new x. a<x>.[x=a]tau + tau.[b=a]tau ~ new x. a<x> + tau by open",
            pair(
                "new x. a<x>.[x=a]tau + tau.[b=a]tau",
                "new x. a<x> + tau",
                *both("a<*x>", "[x=a]tau", "0", 1),
                *both("tau", "[b=a]tau", "0", link(1, x="b")),
            ),
            pair("[x=a]tau", "0"),
        ),
        "identify",
    ),
    "distinction inherited by the kept name": (
        check(
            "[x=z][z=y]tau !~ 0 by open",
            pair("[x=z][z=y]tau", "0", left("identify z x", "[z=y]tau", 1)),
            pair("[z=y]tau", "0", left("identify z y", "tau", 2)),
            pair("tau", "0", left("tau", "0")),
            distinct=[["x", "y"]],
        ),
        "cannot be identified",
    ),
    "distinct name in another spelling": (
        check(
            "[é=b]tau !~ 0 by open",
            pair("[é=b]tau", "0", left("identify b é", "tau", 1)),
            pair("tau", "0", left("tau", "0")),
            distinct=[["e\u0301", "b"]],
        ),
        "cannot be identified",
    ),
    "congruence that identifies late": (
        check(
            "tau.tau + tau !~ tau.tau + tau + tau.[x=y]tau by early-congruence",
            pair("tau.tau + tau", "tau.tau + tau + tau.[x=y]tau", right("tau", "[x=y]tau", 1, 2)),
            pair("tau", "[x=y]tau", left("tau", "0")),
            pair("0", "[x=y]tau", left("identify x y", "0", 3)),
            pair("0", "tau", right("tau", "0")),
        ),
        "cannot be identified here",
    ),
    "redundant answer left out": (
        check("a.'a + tau !~ tau by async", pair("a.'a + tau", "tau", left("a()", "'a"))),
        "is not listed",
    ),
    "posted answer left out": (
        check("a.'a !~~ 0 by async", pair("a.'a", "0", left("a()", "'a"))),
        "not listed",
    ),
    "post in a strong check": (
        check("a.'a ~ 0 by async", pair("a.'a", "0", left("a()", "'a", link(1, "post"))), same("'a")),
        "`post`",
    ),
    "part of a burst": (
        check("'a | 'b !~ 'a | 'b by async", pair("'a | 'b", "'a | 'b", left("burst a<>", "'b"))),
        "not the messages",
    ),
    "burst of a message that cannot leave": (
        check(
            "new m. (m<m> | m(x)) | 'a !~ tau | 'a by async",
            pair("new m. (m<m> | m(x)) | 'a", "tau | 'a", left("burst a<> m<*m>", "m(x)")),
        ),
        "not the messages",
    ),
    "one correspondence of two": (
        check(
            f"{SWAPPED} !~ {SWAPPED} by async",
            pair(SWAPPED, SWAPPED, left("burst a<*x> a<*y>", "x.'b | y.'c", 1)),
            pair("x.'b | y.'c", "y.'b | x.'c", left("x()", "'b | y.'c", 2)),
            pair("'b | y.'c", "y.'b | 'c", left("burst b<>", "y.'c")),
        ),
        "is not listed",
    ),
    "endless messages": (check("!'a ~ 0 by async", pair("!'a", "0")), "`a<>`: it is not listed"),
    "outside the asynchronous calculus": (check("'a.b ~ 'a.b by async", same("'a.b")), "continuation"),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_refused(name):
    entry, reason = FORGERIES[name]
    found = outcome(entry)
    assert found.status == "invalid"
    assert reason in found.reason
