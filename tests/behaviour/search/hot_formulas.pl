% harness: no-collect
% Suspended arithmetic gets native code once it has run often, and must still leave small integers when it has to.

input(X) :- between(-1500, 1500, X).
input(X) :- member(X, [1152921504606846975, -1152921504606846976, 1267650600228229401496703205376, 2.5, 1+2]).

large(X, Y) :- input(X), Y is X * X * 3 - abs(X), Y + 1 > 2 * 3374000.

whole(X) :- input(X), integer(X), X mod 7 + X // 400 =:= 9, X rem 100 =:= max(X, 0) /\ 3.

divides(X, Y) :- input(X), Y is 6000 // (1400 - X) + 1, Y > 3000.

main :-
    findall(X-Y, large(X, Y), Large), write(Large), nl,
    findall(X, whole(X), Whole), write(Whole), nl,
    catch(forall(divides(X, Y), ( write(X-Y), nl )), error(Error, _), ( write(Error), nl )).
