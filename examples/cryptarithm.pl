% DONALD + GERALD = ROBERT: give every letter a digit, then check that they differ and that the columns add up.

main :- solve(Sum), write(Sum), nl.

solve([D,O,N,A,L,D] + [G,E,R,A,L,D] = [R,O,B,E,R,T]) :-
    Letters = [D,T,L,R,A,E,N,B,O,G],
    maplist(between(0, 9), Letters),
    all_different(Letters),
    D > 0, G > 0,
    foldl(column, [D,L,A,N,O,D], [D,L,A,R,E,G], [T,R,E,B,O,R], 0, 0).

all_different([]).
all_different([X|Xs]) :- \+ member(X, Xs), all_different(Xs).

column(X, Y, Digit, CarryIn, CarryOut) :-
    Sum is X + Y + CarryIn,
    (   Sum >= 10
    ->  Digit =:= Sum - 10, CarryOut = 1
    ;   Digit =:= Sum, CarryOut = 0
    ).
