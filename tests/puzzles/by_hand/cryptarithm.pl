main :- solve(Sum), write(Sum), nl.

solve([D,O,N,A,L,D] + [G,E,R,A,L,D] = [R,O,B,E,R,T]) :-
    fresh(D, [], Used1), D > 0,
    fresh(T, Used1, Used2), column(D, D, T, 0, C1),
    foldl(fresh, [L,R], Used2, Used3), column(L, L, R, C1, C2),
    foldl(fresh, [A,E], Used3, Used4), column(A, A, E, C2, C3),
    foldl(fresh, [N,B], Used4, Used5), column(N, R, B, C3, C4),
    fresh(O, Used5, Used6), column(O, E, O, C4, C5),
    fresh(G, Used6, _), G > 0, column(D, G, R, C5, 0).

fresh(Digit, Used, [Digit|Used]) :- between(0, 9, Digit), \+ memberchk(Digit, Used).

column(X, Y, Digit, CarryIn, CarryOut) :- Sum is X + Y + CarryIn, Digit =:= Sum mod 10, CarryOut is Sum // 10.
