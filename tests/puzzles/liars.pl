% Fourteen islanders in a row each say that exactly one of the two before them is a knight. Knights tell the
% truth and knaves lie. Find every arrangement in which the last is a knight. Truth values by if-then-else.

main :- findall(Row, islanders(14, Row), Rows), length(Rows, Count), Rows = [First|_], write(Count-First), nl.

islanders(N, Row) :- length(Row, N), maplist(kind, Row), consistent(Row), last(Row, Last), Last == knight.

kind(Kind) :- ( Kind = knight ; Kind = knave ).

consistent([_,_]).
consistent([A,B,C|Rest]) :-
    include(==(knight), [A,B], Knights),
    length(Knights, Count),
    ( Count =:= 1 -> C == knight ; C == knave ),
    consistent([B,C|Rest]).
