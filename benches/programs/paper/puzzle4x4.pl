% The first magic square of side 4, by a depth-first search that tests each line as soon as it is full.

:- include('../repeat.pl').

repetitions(690).

benchmark([[A,B,C,D],[E,F,G,H],[I,J,K,L],[M,N,O,P]]) :-
    fill([A,B,C,D], [1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16], Left1), line(A, B, C, D),
    fill([E,I,M], Left1, Left2), line(A, E, I, M),
    fill([G,J], Left2, Left3), line(D, G, J, M),
    fill([F,H], Left3, Left4), line(E, F, G, H),
    fill([N], Left4, Left5), line(B, F, J, N),
    fill([K,L], Left5, Left6), line(I, J, K, L),
    fill([O,P], Left6, []), line(C, G, K, O), line(A, F, K, P).

line(A, B, C, D) :- A + B + C + D =:= 34.

fill([], Left, Left).
fill([X|Xs], Numbers, Left) :- pick(X, Numbers, Rest), fill(Xs, Rest, Left).

pick(X, [X|Xs], Xs).
pick(X, [Y|Ys], [Y|Zs]) :- pick(X, Ys, Zs).
