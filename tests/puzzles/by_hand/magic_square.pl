main :- magic(Rows), forall(member(Row, Rows), ( write(Row), nl )).

magic([[A,B,C,D],[E,F,G,H],[I,J,K,L],[M,N,O,P]]) :-
    numlist(1, 16, Numbers),
    foldl(select, [A,B,C,D], Numbers, Left1), A + B + C + D =:= 34,
    foldl(select, [E,F,G,H], Left1, Left2), E + F + G + H =:= 34,
    foldl(select, [I,J,K,L], Left2, Left3), I + J + K + L =:= 34,
    select(M, Left3, Left4), A + E + I + M =:= 34, D + G + J + M =:= 34,
    select(N, Left4, Left5), B + F + J + N =:= 34,
    select(O, Left5, [P]), C + G + K + O =:= 34, A + F + K + P =:= 34.
