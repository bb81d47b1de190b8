% All the solutions for 9 queens, found without backtracking: each candidate row is either placed or passed
% over, and the solutions go into a difference list.

:- include('../repeat.pl').

repetitions(42).

benchmark(Count-First) :-
    queens([1,2,3,4,5,6,7,8,9], [], [], Solutions, []),
    length(Solutions, Count),
    Solutions = [First|_].

queens([], Passed, Placed, Solutions, Tail) :- finish(Passed, Placed, Solutions, Tail).
queens([Row|Rows], Passed, Placed, Solutions, Tail) :-
    concatenate(Rows, Passed, Free),
    check(Placed, Row, 1, Free, Placed, Solutions, Middle),
    queens(Rows, [Row|Passed], Placed, Middle, Tail).

finish([], Placed, [Placed|Tail], Tail).
finish([_|_], _, Tail, Tail).

check([], Row, _, Free, Placed, Solutions, Tail) :- queens(Free, [], [Row|Placed], Solutions, Tail).
check([Other|Others], Row, Distance, Free, Placed, Solutions, Tail) :-
    (   Other =\= Row + Distance, Other =\= Row - Distance
    ->  Next is Distance + 1, check(Others, Row, Next, Free, Placed, Solutions, Tail)
    ;   Solutions = Tail
    ).

concatenate([], Ys, Ys).
concatenate([X|Xs], Ys, [X|Zs]) :- concatenate(Xs, Ys, Zs).
