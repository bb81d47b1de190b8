% Quicksort of 50 integers, with difference lists.

:- include('../repeat.pl').

repetitions(26000).

benchmark(Sorted) :- numbers(Numbers), qsort(Numbers, Sorted, []).

qsort([], Tail, Tail).
qsort([Pivot|Xs], Sorted, Tail) :-
    partition(Xs, Pivot, Small, Large),
    qsort(Small, Sorted, [Pivot|Middle]),
    qsort(Large, Middle, Tail).

partition([], _, [], []).
partition([X|Xs], Pivot, [X|Small], Large) :- X =< Pivot, partition(Xs, Pivot, Small, Large).
partition([X|Xs], Pivot, Small, [X|Large]) :- X > Pivot, partition(Xs, Pivot, Small, Large).

numbers([41,19,50,83,6,9,68,12,46,74,7,64,27,4,11,55,53,8,30,11,70,54,7,72,15,
         28,80,80,74,7,73,74,50,6,28,5,71,17,37,53,18,69,15,73,39,71,87,23,13,99]).
