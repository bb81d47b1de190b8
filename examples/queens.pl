% Take any order of the rows, then test the diagonals.

main :- queens(16, Rows), write(Rows), nl.

queens(N, Rows) :- numlist(1, N, Numbers), permutation(Numbers, Rows), safe(Rows).

safe([]).
safe([Row|Rows]) :- apart(Rows, Row, 1), safe(Rows).

apart([], _, _).
apart([Other|Rows], Row, Distance) :-
    abs(Row - Other) =\= Distance,
    Next is Distance + 1,
    apart(Rows, Row, Next).
