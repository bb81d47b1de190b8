% A magic square: put 1 to 16 in any order, then add up the rows, the columns and the diagonals.

main :- magic(Rows), forall(member(Row, Rows), ( write(Row), nl )).

magic([[A,B,C,D],[E,F,G,H],[I,J,K,L],[M,N,O,P]]) :-
    numlist(1, 16, Numbers),
    permutation(Numbers, [A,B,C,D,E,F,G,H,I,J,K,L,M,N,O,P]),
    maplist(adds_up, [[A,B,C,D],[E,F,G,H],[I,J,K,L],[M,N,O,P]]),
    maplist(adds_up, [[A,E,I,M],[B,F,J,N],[C,G,K,O],[D,H,L,P]]),
    maplist(adds_up, [[A,F,K,P],[D,G,J,M]]).

adds_up(Line) :- sum_list(Line, 34).
