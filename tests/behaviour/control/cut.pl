:- include('../cases.pl').

bit(0).
bit(1).

twice(!) :- write(c).
twice(true) :- write(m).

goal((twice(_), !)).
goal(write(three)).

in_disjunction(X) :- ( bit(X), ! ; X = 2 ).
in_disjunction(3).

in_else(X) :- ( fail -> true ; bit(X), ! ).
in_else(3).

in_then(X) :- ( true -> bit(X), ! ; true ).
in_then(3).

in_condition(X) :- ( bit(X), ! -> true ; X = 2 ).
in_condition(3).

failing_condition(X) :- ( bit(X), !, X > 0 -> true ; X = 2 ).

in_negation(X) :- bit(X), \+ ( !, fail ).

in_soft_then(X) :- ( bit(X) *-> ! ; true ).
in_soft_then(3).

in_soft_condition(X) :- ( bit(X), ! *-> true ; true ).
in_soft_condition(3).

through_variable(X) :- Cut = !, bit(X), Cut.

two_cuts(X-Y) :- bit(X), !, bit(Y), Y > 0, !.
two_cuts(none).

neck(0) :- !.
neck(_).

late_failure(X) :- bit(X), !, X > 0.
late_failure(3).

case(!).
case((!, fail ; true)).
case((call(!), fail ; true)).
case((twice(_), !, write(f), fail)).
case(((! ; write(no)), write(d), fail)).
case((twice(_), (write(no) ; !), write(x), fail)).
case((twice(_), (!, fail ; write(no)))).
case((twice(X), call(X), write(f), fail)).
case((goal(X), call(X), write(f), fail)).
case((twice(_), \+ \+ !, write(f), fail)).
case((twice(_), once(!), write(f), fail)).
case(in_disjunction(_)).
case(in_else(_)).
case(in_then(_)).
case(in_condition(_)).
case(failing_condition(_)).
case(in_negation(_)).
case(in_soft_then(_)).
case(in_soft_condition(_)).
case(through_variable(_)).
case(two_cuts(_)).
case(neck(_)).
case((neck(X), X = 1)).
case((bit(X), neck(X))).
case(late_failure(_)).
case((late_failure(X), X = 1)).
case((bit(X) -> bit(_) ; X = 2)).
case((fail -> true)).
case((bit(X), X > 5 -> true ; bit(_))).
case(((bit(_) -> true), true ; true)).
case((bit(_) *-> bit(_) ; true)).
case((fail *-> true ; bit(_))).
case((bit(X) *-> X > 5 ; true)).
case((bit(_) *-> true)).
case((fail *-> true)).
case(\+ bit(2)).
case(\+ bit(_)).
case(\+ \+ bit(_)).
case((\+ X = 1, X = 2)).
case(once(bit(_))).
case((once(bit(X)), X = 1)).
case(ignore(bit(_))).
case(ignore(fail)).
case(forall(bit(X), X < 2)).
case(forall(bit(X), X < 1)).
case(forall(bit(X), write(X))).
case((repeat, !)).
case((between(1, inf, X), X * X > 50, !)).
