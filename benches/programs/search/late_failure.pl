% The worst case for delaying: a goal that fails only after a split, then a goal that is very costly or never
% ends, which Prolog does not reach. Each is called 100,000 times.

main :- attempts(100000, 0, Failures), write(Failures), nl.

attempts(0, Failures, Failures) :- !.
attempts(N, Failures0, Failures) :-
    ( costly(N) -> Failures1 = Failures0 ; Failures1 is Failures0 + 1 ),
    ( endless(N) -> Failures2 = Failures1 ; Failures2 is Failures1 + 1 ),
    Left is N - 1,
    attempts(Left, Failures2, Failures).

costly(N) :- impossible(N), fibonacci(40, _).

endless(N) :- impossible(N), count_from(N).

impossible(N) :- digit(X), digit(Y), X + Y =:= N + 6.

digit(0).
digit(1).
digit(2).
digit(3).

fibonacci(N, N) :- N < 2.
fibonacci(N, F) :- N >= 2, A is N - 1, B is N - 2, fibonacci(A, G), fibonacci(B, H), F is G + H.

count_from(N) :- Next is N + 1, count_from(Next).
