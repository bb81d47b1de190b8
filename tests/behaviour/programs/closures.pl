% Closures with any number of arguments of their own, called often enough to be remembered, and then redefined.
:- dynamic(scale/2).

four(A, B, C, D, [A,B,C,D]).
scale(X, Y) :- Y is 2 * X.

all(Rows) :-
    call(four, 1, 2, 3, 4, A), call(four(1), 2, 3, 4, B), call(four(1, 2), 3, 4, C), call(user:four(1, 2, 3), 4, D),
    call(lists:append([1,2]), [3,4], E),
    sort([A,B,C,D,E], Rows).

main :-
    all(First), all(Second), write(First-Second), nl,
    maplist(scale, [1,2], Doubled),
    retract((scale(_, _) :- _)), assertz((scale(X, Y) :- Y is 3 * X)),
    maplist(scale, [1,2], Tripled), write(Doubled-Tripled), nl,
    Pair = Left-Right,
    maplist({Left}/[N,Left-Right]>>(Right = N), [1,2], Pairs), Left = shared,
    ( var(Right) -> write(Pairs) ; write(Pair) ), nl.
