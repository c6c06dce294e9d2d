"""What can be said of a game's witness: whether it is shortest, and whether `certify` can follow it."""

from __future__ import annotations

from hdasp.solver.game import Game


def uncertifiable(game: Game) -> set[str]:
    """The reductions behind the witness that the certificate checker does not follow."""
    arena = game.arena
    offers, inertia = arena.blueprint.offers, arena.exploration.watch.inertia
    if game.answer.verdict == "different":
        # A separating move is an early input, even where the family would commit first.
        used = {"confluence": arena.settled, "colours": bool(arena.colouring) and "commitments" in offers}
    else:
        # The checker follows inputs that are all inert, but no mixture, and no substitution left out.
        used = {"inert": bool(inertia.hot or inertia.hot is not None and offers & {"roots", "posts"})}
    return {name for name in used if used[name]} | ({"branching"} if arena.minimised else set())


def depth_is_length(game: Game, weak: bool) -> bool:
    """Whether an attack of n moves stays within depth n of the exploration."""
    blueprint = game.arena.blueprint
    return not weak and blueprint.kind != "hdn" and not blueprint.offers


def is_shortest(game: Game, weak: bool) -> bool:
    """Whether it is known that no attack on the unreduced processes is shorter."""
    arena = game.arena
    if arena.minimised or arena.settled or game.moves is None:
        return False
    if game.moves == 1:
        return True
    if arena.colouring:
        return False
    if "cut_off" not in game.answer.counts:
        return True
    frontier = [
        arena.exploration.depth(number) for number, state in arena.states.items() if not state.explored
    ]
    return depth_is_length(game, weak) and min(frontier, default=0) >= game.moves - 1
