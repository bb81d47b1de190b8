% Included by tests that are a list of case(Goal) facts. For each it prints Goal, then whatever Goal writes,
% then the bindings of Goal's variables in each answer, or the exception. Error contexts are left out, since
% the standard leaves them open.

:- discontiguous(case/1).

main :- case(Case), report_case(Case), fail.
main.

report_case(Case) :-
    ( Case = compiled_case(Goal, Call) -> true ; Goal = Case, Call = Case ),
    show_term(Goal),
    write(' => '),
    term_variables(Goal, Variables),
    catch(findall(Variables, Call, Result), Ball, caught(Ball, Result)),
    show_term(Result),
    nl.

caught(error(Formal, _), error(Formal)) :- !.
caught(Ball, ball(Ball)).

show_term(Term) :- \+ \+ ( numbervars(Term, 0, _), writeq(Term) ).

% Goal's first answer leaves no choice.
det(Goal) :- setup_call_cleanup(true, Goal, Done = true), ( Done == true -> true ; !, fail ).
