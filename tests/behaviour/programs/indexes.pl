% harness: no-collect
% Updates a predicate at random, and checks each call, by any arguments, against a list of the same clauses.

:- dynamic(row/4).

main :-
    steps(2500, 1, [], Rows),
    length(Rows, Count),
    write(rows(Count)), nl,
    forall(member(Goal, [row(7, _, _, _), row(_, k(3, 1), _, _), row(_, _, 2.5, _)]), show(Goal)).

show(Goal) :- aggregate_all(count, Goal, Count), write(Count), nl.

next(Seed0, Range, Value, Seed) :- Seed is (Seed0 * 1103515245 + 12345) mod 2147483648, Value is (Seed >> 8) mod Range.

steps(0, _, Rows, Rows) :- !.
steps(N, Seed0, Rows0, Rows) :-
    next(Seed0, 20, Kind, Seed1),
    pattern(Kind, Row, Seed1, Seed),
    (   step(Kind, N, Row, Rows0, Rows1)
    ->  M is N - 1, steps(M, Seed, Rows1, Rows)
    ;   write(wrong(N, Kind, Row)), nl, fail
    ).

% One argument in Odds is a variable: few in a clause, and many in a call.
pattern(Kind, row(A, B, C, _)) -->
    { Kind < 7 -> Odds = 16 ; Odds = 2 },
    maybe(Odds, number, A), maybe(Odds, structure, B), maybe(Odds, other, C).

maybe(Odds, Kind, Value) --> random(Odds, Dice), ( { Dice =:= 0 } -> [] ; value(Kind, Value) ).

random(Range, Value, Seed0, Seed) :- next(Seed0, Range, Value, Seed).

value(number, N) --> random(40, N).
value(structure, k(X, Y)) --> random(6, X), maybe(8, number, Z), { var(Z) -> true ; Y is Z mod 3 }.
value(other, Value) --> random(6, N), { nth0(N, [a, 2.5, [x], [y], [], 100000000000000000000], Value) }.

step(Kind, N, Row, Rows0, Rows) :- Kind < 4, !, arg(4, Row, N), assertz(Row), append(Rows0, [Row], Rows).
step(Kind, N, Row, Rows, [Row|Rows]) :- Kind < 7, !, arg(4, Row, N), asserta(Row).
step(Kind, _, Row, Rows0, Rows) :- Kind < 12, !,
    arg(4, Row, Id),
    (   once(matching(Rows0, Row, First))
    ->  retract(Row), !, Id == First, selectchk(row(_, _, _, Id), Rows0, Rows)
    ;   \+ retract(Row), Rows = Rows0
    ).
% Every answer is removed and put back as it is found, which the call must not notice.
step(12, _, Row, Rows0, Rows) :- !,
    arg(4, Row, Id),
    findall(I, matching(Rows0, Row, I), Ids),
    findall(Id, ( Row, Same = row(_, _, _, Id), once(retract(Same)), assertz(Same) ), Ids),
    partition(unifies(Row), Rows0, Moved, Kept),
    append(Kept, Moved, Rows).
step(_, _, Row, Rows, Rows) :-
    arg(4, Row, Id),
    findall(I, matching(Rows, Row, I), Ids),
    findall(Id, Row, Ids).

matching(Rows, Row, Id) :- member(Other, Rows), unifies(Row, Other), arg(4, Other, Id).

unifies(Row, Other) :- \+ Row \= Other.
