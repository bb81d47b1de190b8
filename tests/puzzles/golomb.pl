% A Golomb ruler: six marks up to 17, no two pairs of which are as far apart. between/3 and an accumulator.

main :- ruler(6, 17, Marks), write(Marks), nl.

ruler(Count, Length, Marks) :-
    length(Marks, Count),
    Marks = [0|Others],
    maplist(between(1, Length), Others),
    increasing(Marks),
    distances(Marks, [], Distances),
    distinct_numbers(Distances).

increasing([_]).
increasing([A,B|Rest]) :- A < B, increasing([B|Rest]).

distances([], Distances, Distances).
distances([Mark|Marks], Found, Distances) :- from(Marks, Mark, Found, More), distances(Marks, More, Distances).

from([], _, Found, Found).
from([Other|Marks], Mark, Found, All) :- Distance is Other - Mark, from(Marks, Mark, [Distance|Found], All).

distinct_numbers([]).
distinct_numbers([X|Xs]) :- \+ memberchk(X, Xs), distinct_numbers(Xs).
