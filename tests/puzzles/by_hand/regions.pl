border(A, B) :- between(1, 12, A), member(Step, [1,2,5]), B is A + Step, B =< 12.

paint([], _, Painted, Map) :- reverse(Painted, Map).
paint([Region|Regions], Borders, Painted, Map) :-
    member(Colour, [red,green,blue,yellow]),
    \+ ( member(Other-Region, Borders), memberchk(Other-Colour, Painted) ),
    paint(Regions, Borders, [Region-Colour|Painted], Map).

main :-
    numlist(1, 12, Regions), findall(A-B, border(A, B), Borders),
    paint(Regions, Borders, [], Map),
    write(Map), nl.
