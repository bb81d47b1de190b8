% Langford's problem: two each of 1 to 7 in a row, with K numbers between the two Ks. Positions, and \=.

main :- langford(7, Firsts), write(Firsts), nl.

langford(N, Firsts) :-
    Length is 2 * N,
    numlist(1, N, Numbers),
    length(Firsts, N),
    maplist(between(1, Length), Firsts),
    maplist(second(Length), Numbers, Firsts, Seconds),
    append(Firsts, Seconds, Places),
    no_clash(Places).

second(Length, K, First, Second) :- Second is First + K + 1, Second =< Length.

no_clash([]).
no_clash([Place|Places]) :- free(Places, Place), no_clash(Places).

free([], _).
free([Other|Places], Place) :- Place \= Other, free(Places, Place).
