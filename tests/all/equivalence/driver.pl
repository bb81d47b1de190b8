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
note(N) :- ( noted(N) -> true ; assertz(noted(N)) ).
