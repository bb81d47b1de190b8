main :- tour(5, 4, Tour), write(Tour), nl.

tour(Width, Height, [Start|Tour]) :-
    findall(X/Y, ( between(1, Width, X), between(1, Height, Y) ), Squares),
    select(Start, Squares, Rest),
    visit(Rest, Start, Tour).

visit([], _, []).
visit([S|Ss], From, [To|Tour]) :- select(To, [S|Ss], Rest), jump(From, To), visit(Rest, To, Tour).

jump(X1/Y1, X2/Y2) :- abs(X1 - X2) * abs(Y1 - Y2) =:= 2.
