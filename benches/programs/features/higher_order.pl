% call/N: closures passed to maps and folds, goals taken from a table, and a conjunction built at run time.

:- include('../repeat.pl').

repetitions(330).

benchmark([Sum,Count,Last]) :-
    findall(N, between(1, 1000, N), Numbers),
    maplist(add(3), Numbers, Larger),
    maplist(compose(add(1), times(2)), Larger, Doubled),
    reduce(Doubled, add, 0, Sum),
    keep(Doubled, divisible(3), Multiples), length(Multiples, Count),
    reduce(Numbers, step, 1, Last).

add(X, Y, Z) :- Z is X + Y.
times(X, Y, Z) :- Z is X * Y mod 10007.
divisible(By, X) :- X mod By =:= 0.

compose(F, G, X, Z) :- call(F, X, Y), call(G, Y, Z).

reduce([], _, Result, Result).
reduce([X|Xs], Goal, Before, Result) :- call(Goal, X, Before, After), reduce(Xs, Goal, After, Result).

keep([], _, []).
keep([X|Xs], Test, Kept) :- ( call(Test, X) -> Kept = [X|Rest] ; Kept = Rest ), keep(Xs, Test, Rest).

step(N, Before, After) :-
    Parity is N mod 2,
    operation(Parity, N, Operation),
    Goal = ( call(Operation, Before, Middle), add(1, Middle, After) ),
    call(Goal).

operation(0, N, add(N)).
operation(1, N, times(N)).
