% Floating-point arithmetic: the Mandelbrot set, and an integral of elementary functions.

:- include('../repeat.pl').

repetitions(64).

benchmark([Inside,Area]) :-
    findall(x, ( between(0, 39, Row), between(0, 39, Column), inside(Row, Column) ), Points),
    length(Points, Inside),
    integrate(10000, 0.0001, 0.0, Sum),
    Area is truncate(Sum * 1000000).

inside(Row, Column) :-
    Re is Column * 0.0625 - 2.0,
    Im is Row * 0.0625 - 1.25,
    bounded(50, 0.0, 0.0, Re, Im).

bounded(0, _, _, _, _) :- !.
bounded(Steps, X, Y, Re, Im) :-
    X * X + Y * Y =< 4.0,
    NextX is X * X - Y * Y + Re,
    NextY is 2.0 * X * Y + Im,
    Left is Steps - 1,
    bounded(Left, NextX, NextY, Re, Im).

integrate(0, _, Sum, Sum) :- !.
integrate(N, Width, Sum0, Sum) :-
    X is (N - 0.5) * Width,
    Sum1 is Sum0 + Width * sqrt(1.0 + sin(X) * exp(X)),
    Left is N - 1,
    integrate(Left, Width, Sum1, Sum).
