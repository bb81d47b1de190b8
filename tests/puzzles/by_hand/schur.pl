main :- length(Boxes, 13), fill(Boxes, 1, Boxes), write(Boxes), nl.

fill([], _, _).
fill([Box|Rest], Z, Boxes) :- box(Box), separated(1, Z, Box, Boxes), Next is Z + 1, fill(Rest, Next, Boxes).

box(a).
box(b).
box(c).

separated(X, Z, Box, Boxes) :-
    Y is Z - X,
    (   X > Y
    ->  true
    ;   nth1(X, Boxes, A), nth1(Y, Boxes, B),
        ( A \== B -> true ; B \== Box ),
        Next is X + 1,
        separated(Next, Z, Box, Boxes)
    ).
