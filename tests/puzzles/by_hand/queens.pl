main :- numlist(1, 16, Numbers), place(Numbers, [], Rows), write(Rows), nl.

place([], _, []).
place([N|Ns], Placed, [Row|Rows]) :-
    select(Row, [N|Ns], Rest),
    apart(Placed, Row, 1),
    place(Rest, [Row|Placed], Rows).

apart([], _, _).
apart([Other|Rows], Row, Distance) :-
    abs(Row - Other) =\= Distance,
    Next is Distance + 1,
    apart(Rows, Row, Next).
