% Prints a line for each query/1: its output and its answers, in order, and then any exception.
:- dynamic(noted/1).

main :- query(Goal), transcribe(Goal), nl, flush_output, fail.
main.

transcribe(Goal) :-
    retractall(noted(_)), nb_setval(kept, 0), b_setval(undone, 0),
    catch(answers(Goal), Ball, uncaught(Ball)).

answers(Goal) :- call(Goal), Goal =.. [_|Answer], show(Answer), write(;), fail.
answers(_).

uncaught(error(Error, _)) :- !, erred(Error).
uncaught(Ball) :- show(Ball).

% Every division that may be by zero comes just before a barrier, so its error must be raised. After the
% mark of any other error, a strategy may differ from Prolog.
erred(Error) :- Error == evaluation_error(zero_divisor), !, write(zero_divisor).
erred(Error) :- functor(Error, Name, _), write(#), write(Name).

show(Term) :- acyclic_term(Term), !, term_variables(Term, Variables), show(Term, Variables).
show(_) :- write(cyclic).

show(Term, Variables) :- name_each(Variables, 0, Names), write_term(Term, [variable_names(Names)]).

name_each([], _, []).
name_each([Variable|Variables], N, [Name=Variable|Names]) :-
    atom_concat('V', N, Name), M is N + 1, name_each(Variables, M, Names).

% What generated programs may call.
bit(0).
bit(1).
twice.
twice.
alias(X, X).
alias(b, _).
first(X) :- bit(X), !.
larger(X, Y, X) :- X >= Y, !.
larger(_, Y, Y).
run(Goal) :- call(Goal).
spin(X) :- spin(X).
grow(X) :- grow(f(X)).
peano(0, z).
peano(N, s(P)) :- N > 0, M is N - 1, peano(M, P).
natural(z).
natural(s(P)) :- natural(P).
late(N, X, X) :- N =< 0.
late(N, X, Y) :- N > 0, M is N - 1, late(M, X, Y).
late_bit(0, X) :- bit(X).
late_bit(N, X) :- N > 0, M is N - 1, late_bit(M, X).
late_test(0, X) :- !, nonvar(X).
late_test(N, X) :- M is N - 1, late_test(M, X).
note(N) :- ( noted(N) -> true ; assertz(noted(N)) ).

:- if(\+ current_op(_, _, &&)).
&&(First, Second) :- call(First), call(Second).
:- endif.
