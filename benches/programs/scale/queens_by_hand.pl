% The search of search/queens.pl, interleaved by hand: pick a row, test it against those placed, go on.

queens(N, Rows) :- range(1, N, Numbers), place(Numbers, [], Rows).

range(N, N, [N]).
range(I, N, [I|Is]) :- I < N, J is I + 1, range(J, N, Is).

place([], _, []).
place(Free, Placed, [Row|Rows]) :-
    pick(Row, Free, Rest),
    off_diagonal(Placed, Row, 1),
    place(Rest, [Row|Placed], Rows).

pick(X, [X|Xs], Xs).
pick(X, [Y|Ys], [Y|Zs]) :- pick(X, Ys, Zs).

off_diagonal([], _, _).
off_diagonal([Other|Rows], Row, Distance) :-
    Row =\= Other + Distance,
    Row =\= Other - Distance,
    Next is Distance + 1,
    off_diagonal(Rows, Row, Next).
