% A Latin square of side 5 whose diagonal has no repeat either. Nested maplist, permutation/2 and \==.

main :- square(5, Rows), write(Rows), nl.

square(N, Rows) :-
    numlist(1, N, Numbers),
    length(Rows, N),
    maplist(permutation(Numbers), Rows),
    maplist(nth1, Numbers, Rows, Diagonal),
    all_distinct(Diagonal),
    rows_differ(Rows).

all_distinct([]).
all_distinct([X|Xs]) :- maplist(\==(X), Xs), all_distinct(Xs).

rows_differ([]).
rows_differ([Row|Rows]) :- maplist(maplist(\==, Row), Rows), rows_differ(Rows).
