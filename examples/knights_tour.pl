% A knight's tour of a board 5 by 4: visit the squares in any order, then check that each step is a knight's move.

main :- tour(5, 4, Tour), write(Tour), nl.

tour(Width, Height, Tour) :-
    findall(X/Y, ( between(1, Width, X), between(1, Height, Y) ), Squares),
    permutation(Squares, Tour),
    connected(Tour).

connected([_]).
connected([From,To|Squares]) :- jump(From, To), connected([To|Squares]).

jump(X1/Y1, X2/Y2) :- abs(X1 - X2) * abs(Y1 - Y2) =:= 2.
