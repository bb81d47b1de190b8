main :- numlist(1, 7, Numbers), foldl(place, Numbers, Firsts, [], _), write(Firsts), nl.

place(K, First, Used, [First,Second|Used]) :-
    between(1, 14, First),
    Second is First + K + 1,
    Second =< 14,
    \+ memberchk(First, Used),
    \+ memberchk(Second, Used).
