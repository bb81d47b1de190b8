% Put 1 to 13 into three boxes so that no box holds X, Y and X + Y. nth1/3, and \== in a disjunction.

main :- boxes(13, Boxes), write(Boxes), nl.

boxes(N, Boxes) :-
    length(Boxes, N),
    maplist(box, Boxes),
    findall(X+Y, ( between(1, N, X), between(X, N, Y), X + Y =< N ), Sums),
    maplist(separated(Boxes), Sums).

box(a).
box(b).
box(c).

separated(Boxes, X+Y) :-
    Z is X + Y,
    nth1(X, Boxes, A), nth1(Y, Boxes, B), nth1(Z, Boxes, C),
    ( A \== B -> true ; B \== C ).
