% Takeuchi's function: deep recursion on small integers.

:- include('../repeat.pl').

repetitions(180).

benchmark(Result) :- tak(18, 12, 6, Result).

tak(X, Y, Z, Result) :- X =< Y, Result = Z.
tak(X, Y, Z, Result) :-
    X > Y,
    X1 is X - 1, tak(X1, Y, Z, A),
    Y1 is Y - 1, tak(Y1, Z, X, B),
    Z1 is Z - 1, tak(Z1, X, Y, C),
    tak(A, B, C, Result).
