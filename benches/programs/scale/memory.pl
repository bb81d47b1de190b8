% Loops that must run in bounded memory, and a recursion that must not overflow. Each prints its count.

:- dynamic(fact/2).

loop(Kind, Count) :- loop(Count, Kind, 0, Done), write(Done), nl.

loop(0, _, Done, Done) :- !.
loop(N, Kind, Done0, Done) :- step(Kind, N, One), Done1 is Done0 + One, M is N - 1, loop(M, Kind, Done1, Done).

step(garbage, N, One) :- wrap(N, Term), unwrap(Term, M), One is M - N.
step(clauses, N, One) :- assertz(fact(N, f(1))), retract(fact(N, f(One))), !.
step(atoms, N, One) :- number_codes(N, Codes), atom_codes(Atom, [0'a|Codes]), sub_atom(Atom, 0, One, _, a), !.
step(exceptions, N, One) :- catch(throw(ball(N, 1)), ball(_, One), true).
step(search, N, One) :- member(X, [3,2,1]), member(Y, [1,2,3]), X + N < Y + N, !, One is Y - X.
step(all, N, One) :-
    step(clauses, N, A), step(atoms, N, B), step(exceptions, N, C), step(search, N, D),
    One is A * B * C * D.

wrap(N, box([N,f(N)], [1])).

unwrap(box([_,f(N)], [One]), M) :- M is N + One.

deep(Count) :- depth(Count, Depth), write(Depth), nl.

depth(0, 0) :- !.
depth(N, Depth) :- M is N - 1, depth(M, Below), Depth is Below + 1.
