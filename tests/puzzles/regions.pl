% Colour twelve regions so that neighbours differ. The tests look each colour up in an association list.

border(A, B) :- between(1, 12, A), member(Step, [1,2,5]), B is A + Step, B =< 12.

paint(Region, Region-Colour) :- member(Colour, [red,green,blue,yellow]).

differ(Map, A-B) :- member(A-X, Map), member(B-Y, Map), X \= Y.

main :-
    numlist(1, 12, Regions), findall(A-B, border(A, B), Borders),
    maplist(paint, Regions, Map),
    maplist(differ(Map), Borders),
    write(Map), nl.
