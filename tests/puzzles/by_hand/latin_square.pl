main :- numlist(1, 5, Numbers), rows(Numbers, Numbers, [[],[],[],[],[]], [], Rows), write(Rows), nl.

rows([], _, _, _, []).
rows([Index|Indexes], Numbers, Columns, Diagonal, [Row|Rows]) :-
    cells(Columns, Index, Numbers, Diagonal, Row, Taller),
    nth1(Index, Row, Corner),
    rows(Indexes, Numbers, Taller, [Corner|Diagonal], Rows).

cells([], _, _, _, [], []).
cells([Column|Columns], Index, Free, Diagonal, [X|Xs], [[X|Column]|Taller]) :-
    select(X, Free, Rest),
    \+ memberchk(X, Column),
    ( Index =:= 1 -> \+ memberchk(X, Diagonal) ; true ),
    Next is Index - 1,
    cells(Columns, Next, Rest, Diagonal, Xs, Taller).
