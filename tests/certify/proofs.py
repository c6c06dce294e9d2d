"""Valid certificates, written out in full. Nothing in one is spare, so any change breaks it."""

from tests.certify.writing import aside, both, check, left, link, pair, right, same

CELLS = """
Cell(i, o) = i(x).o<x>.Cell(i, o)
Empty(i, o) = i(x).One(i, o, x)
One(i, o, x) = i(y).Two(i, o, x, y) + o<x>.Empty(i, o)
Two(i, o, x, y) = o<x>.One(i, o, y)
"""
CHAIN = [
    "new m. (Cell(a, m) | Cell(m, b))",
    "new m. (Cell(a, m) | b<x>.Cell(m, b))",
    "new m. (m<y>.Cell(a, m) | b<x>.Cell(m, b))",
]
QUEUE = ["Empty(a, b)", "One(a, b, x)", "Two(a, b, x, y)"]
FORWARDERS = "new m. (!a(x).m<x> | !m(x).b<x>)"
EITHER = "a(x) + a(x).tau"
THIRD = f"{EITHER} + a(x).[x=a]tau"
EXPANDED = "x.'y + 'y.x"
TWINS = "new x, y. (a<x> | a<y> | x(z).b<z>)"

PROOFS = {
    "extrusion": check(
        "Fresh(a) ~ Twice(a)",
        pair("Fresh(a)", "Twice(a)", *both("a<*y>", "Fresh(a)", "new z. a<z>.Twice(a)", link(1, c="a"))),
        pair("Fresh(c)", "new z. c<z>.Twice(c)", *both("c<*a>", "Fresh(c)", "Twice(c)", link(0, a="c"))),
        definitions="Fresh(x) = new y. x<y>.Fresh(x)  Twice(x) = new y. x<y>.new z. x<z>.Twice(x)",
    ),
    "early instances": check(
        "a(x).[x=a]tau ~ a(x).([x=a]tau + [x=a]tau)",
        pair(
            "a(x).[x=a]tau",
            "a(x).([x=a]tau + [x=a]tau)",
            *both("a(a)", "tau", "tau + tau", 1),
            *both("a(*n)", "0", "0", 2),
        ),
        pair("tau", "tau + tau", *both("tau", "0", "0", 2)),
        same("0"),
    ),
    "early attack": check(
        "a(x, y).[x=y]tau !~ a(x, y) + a(x, y).b",
        pair("a(x, y).[x=y]tau", "a(x, y) + a(x, y).b", left("a(*n, n)", "tau", 1, 2)),
        pair("tau", "0", left("tau", "0")),
        pair("tau", "b", right("b()", "0")),
    ),
    "weak attack": check(
        "a + tau.b !~~ a + b",
        pair("a + tau.b", "a + b", left("tau", "b", 1)),
        pair("b", "a + b", right("a()", "0")),
    ),
    "weak": check(
        "tau.a ~~ a",
        pair("tau.a", "a", left("tau", "a", 1), right("a()", "0", 2)),
        same("a"),
        same("0"),
    ),
    "global names": check(
        "Ping | q !~ 'p.q + q.'p by open",
        pair("Ping | q", "'p.q + q.'p", left("identify q p", "Ping{q/p} | q", 1)),
        pair("Ping{q/p} | q", "'q.q + q.'q", left("tau", "0")),
        definitions="Ping = 'p",
    ),
    "ground": check(
        "a(x).[x=a]tau ~ a(x) by ground",
        pair("a(x).[x=a]tau", "a(x)", *both("a(*x)", "0", "0", 1)),
        same("0"),
    ),
    "late attack": check(
        f"{EITHER} !~ {THIRD} by late",
        pair(EITHER, THIRD, right("commit a 1", "a(x).[x=a]tau", 1, 2)),
        pair("a(x)", "a(x).[x=a]tau", right("a(a)", "tau", 3)),
        pair("a(x).tau", "a(x).[x=a]tau", right("a(*n)", "0", 4)),
        pair("0", "tau", right("tau", "0")),
        pair("tau", "0", left("tau", "0")),
    ),
    "weak late": check(
        "a(x).tau ~~ a(x) by late",
        pair("a(x).tau", "a(x)", *both("commit a 1", "a(x).tau", "a(x)", 1)),
        pair("a(x).tau", "a(x)", left("a(*n)", "tau", 2), right("a(*n)", "0", 3)),
        pair("tau", "0", left("tau", "0", 3)),
        same("0"),
    ),
    "open": check(
        "[x=y]tau ~ [x=y](tau + tau) by open",
        pair("[x=y]tau", "[x=y](tau + tau)", left("identify x y", "tau", 1)),
        pair("tau", "tau + tau", *both("tau", "0", "0", 2)),
        same("0"),
    ),
    "extruded names stay distinct": check(
        "new x. a<x>.[x=a]tau ~ new x. a<x> by open",
        pair("new x. a<x>.[x=a]tau", "new x. a<x>", *both("a<*x>", "[x=a]tau", "0", link(1, u="x", v="a"))),
        pair("[u=v]tau", "0"),
    ),
    "test on an extruded name behind one that waits": check(
        "new x. (a<x> | [b=c][x=b]tau) ~ new x. a<x> by open",
        pair("new x. (a<x> | [b=c][x=b]tau)", "new x. a<x>", *both("a<*x>", "[b=c][x=b]tau", "0", 1)),
        pair("[b=c][x=b]tau", "0"),
    ),
    "distinct": check(
        "[yes=no]tau ~ 0 by early-congruence", pair("[yes=no]tau", "0"), distinct=[["yes", "no"]]
    ),
    "congruence": check(
        "[a!=b]tau + [a=b]tau ~ tau by late-congruence",
        pair("[a!=b]tau + [a=b]tau", "tau", left("identify a b", "tau", 1), *both("tau", "0", "0", 2)),
        same("tau"),
        same("0"),
    ),
    "first silent step": check("tau.a !~~ a by early-congruence", pair("tau.a", "a", left("tau", "a"))),
    "redundant": check(
        "a(x).a<x> + tau ~ tau by async",
        pair(
            "a(x).a<x> + tau",
            "tau",
            left("a(~x)", "a<x>", link(1, "redundant")),
            *both("tau", "0", "0", 2),
        ),
        same("a<x>"),
        same("0"),
        up_to=["inert"],
    ),
    "not redundant": check(
        "a(x).b<x> + tau !~ tau by async",
        pair("a(x).b<x> + tau", "tau", left("a(*x)", "b<x>", link(1, "redundant"))),
        pair("b<x>", "a<x>", left("burst b<x>", "0")),
    ),
    "burst": check(
        "new c. (a<c> | c<d> | tau) ~ new c, e. (c<d> | e<f> | a<c> | (tau + tau)) by async",
        pair(
            "new c. (a<c> | c<d> | tau)",
            "new c. (a<c> | c<d> | (tau + tau))",
            *both("burst c<d> a<*c>", "tau", "tau + tau", 1),
        ),
        pair("tau", "tau + tau", *both("tau", "0", "0", 2)),
        same("0"),
    ),
    "inert channel of a message": check(
        "!r(k).'k ~ A(r) by async",
        pair("!r(k).'k", "A(r)", *both("r(~k)", "'k | !r(k).'k", "'k | A(r)", 1)),
        pair("'k | !r(k).'k", "'k | A(r)", *both("burst k<>", "!r(k).'k", "A(r)", 0)),
        definitions="A(r) = r(k).('k | A(r))",
        up_to=["inert"],
    ),
    "burst attack": check(
        f"{TWINS} !~ new x, y. (a<x> | a<y> | x(z)) by async",
        pair(TWINS, "new x, y. (a<x> | a<y> | x(z))", left("burst a<*x> a<*y>", "x(z).b<z>", 1, 2)),
        pair("x(z).b<z>", "x(z)", left("x(*z)", "b<z>", 3)),
        pair("x(z).b<z>", "y(z)", right("y(*z)", "0")),
        pair("b<z>", "0", left("burst b<z>", "0")),
    ),
    "endless messages": check(
        "!'a !~ 'a by async", pair("!'a", "'a", left("a<>", "!'a", 1)), pair("!'a", "0", left("a<>", "!'a"))
    ),
    "post": check(
        "!x(z).x<z> ~~ 0 by async",
        pair(
            "!x(z).x<z>",
            "0",
            left("x(*z)", "x<z> | !x(z).x<z>", link(1, "post")),
            left("x(x)", "x<x> | !x(z).x<z>", link(2, "post")),
        ),
        aside("x<z> | !x(z).x<z>", "x<z>", "x<z>", 0),
        aside("x<x> | !x(z).x<z>", "x<x>", "x<x>", 0),
        up_to=["context"],
    ),
    "post attack": check(
        "a.'b !~~ 0 by async",
        pair("a.'b", "0", left("a()", "'b", link(1, "post"))),
        pair("'b", "'a", left("b<>", "0")),
    ),
    "private component": check(
        "new m. (a<m> | tau.m) ~~ new m. (a<m> | m) by open",
        aside("new m. (a<m> | tau.m)", "new m. (a<m> | m)", "a<m>", 1, "m"),
        pair("tau.m", "m", left("tau", "m", 2), right("m()", "0", 3)),
        same("m"),
        same("0"),
        up_to=["context"],
    ),
    "buffer": check(
        f"{CHAIN[0]} ~~ {QUEUE[0]}",
        pair(CHAIN[0], QUEUE[0], *both("a(~x)", CHAIN[1], QUEUE[1], 1)),
        pair(CHAIN[1], QUEUE[1], *both("a(~y)", CHAIN[2], QUEUE[2], 2), *both("b<x>", CHAIN[0], QUEUE[0], 0)),
        pair(
            CHAIN[2],
            QUEUE[2],
            *both("b<x>", "new m. (Cell(a, m) | b<y>.Cell(m, b))", "One(a, b, y)", link(1, x="y")),
        ),
        definitions=CELLS,
        up_to=["inert", "confluence"],
    ),
    "forwarders": check(
        f"{FORWARDERS} ~~ !a(x).b<x>",
        pair(FORWARDERS, "!a(x).b<x>", *both("a(~x)", f"b<x> | {FORWARDERS}", "b<x> | !a(x).b<x>", 1)),
        aside(f"b<x> | {FORWARDERS}", "b<x> | !a(x).b<x>", "b<x>", 0),
        up_to=["inert", "confluence", "context"],
    ),
    "recursive server": check(
        "new m. ('m | 'm | Serve(m)) ~~ 'b | 'b",
        same("'b | 'b"),
        definitions="Serve(m) = m.('b | Serve(m))",
        up_to=["confluence"],
    ),
    "attack with confluence": check(
        "a.b !~~ a.tau.c",
        pair("a.b", "a.tau.c", left("a()", "b", 1)),
        pair("b", "c", left("b()", "0")),
        up_to=["confluence"],
    ),
}
