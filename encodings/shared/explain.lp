% What hdasp reads to write a witness. Reading is slow, so only the part that explain/1 asks for is shown.
%
% leads(Position, Challenge, Next, Trail): an answer, with (How, E1, R, E2) for how its names arise.
% A challenge with no answer leads to `stuck`.

shown(Position, Challenge) :- explain(attack), verdict(different), challenge(Position, Challenge), lost(Position),
    not unseen_answer(Position, Challenge), lost(Next) : answer(Position, Challenge, Next).
shown(Position, Challenge) :- explain(depth), verdict(unknown), threat(Position, Challenge), doubtful(Position).

safe(Position) :- explain(bisimulation), verdict(equivalent), position(Position), not lost(Position), not doubtful(Position).
closed(Position) :- safe(Position), not exposed(Position).
shown(Position, Challenge) :- closed(Position), challenge(Position, Challenge).

hidden(Position) :- explain(bisimulation), verdict(equivalent), position(Position), not safe(Position).
answered(Position, Challenge) :- shown(Position, Challenge), answer(Position, Challenge, _).

#show initial(Position) : initial(Position), explain(_).
#show counted(positions, N) : explain(_), N = #count { Position : position(Position) }.
#show counted(What, N) : explain(_), What = (colours; symmetry), N = #count { Position : challenge(Position, What) }.
#show counted(cut_off, 1) : explain(_), cut_off.
#show leads(Position, Challenge, (Mode, S, Next, T), (How, E1, R, E2)) :
    shown(Position, Challenge), response(Position, Challenge, How, Mode, (E1, S), R, (E2, T)),
    related(E1, R, E2, Next), not hidden((Mode, S, Next, T)).
#show leads(Position, swap, Next, none) : shown(Position, swap), answer(Position, swap, Next).
#show leads(Position, Challenge, stuck, none) : shown(Position, Challenge), not answered(Position, Challenge).
#show leads(Position, unseen, stuck, none) : explain(depth), verdict(unknown), unseen_attack(Position), doubtful(Position).
#show leads(Position, aside, Next, Trail) : safe(Position), excuse(Position, Trail, Next), safe(Next).
#show leads((Mode, S, R, T), identical, stuck, none) : safe((Mode, S, R, T)), identical(S, R, T).
