% Included by tests that are a list of text(Atom) facts. For each it prints the text, and then the structure
% of the term that read/2 makes of it with a full stop added. A do(Goal) among them runs Goal.

:- discontiguous(text/1).

main :- text(Text), try(Text), fail.
main.

try(do(Goal)) :- !, call(Goal).
try(Text) :-
    open('text.tmp', write, Out), write(Out, Text), write(Out, ' .'), nl(Out), close(Out),
    writeq(Text), write('  =>  '),
    open('text.tmp', read, In),
    catch(( read(In, Term), numbervars(Term, 0, _), structure(Term) ), error(syntax_error(_), _), write(error)),
    close(In), nl.

structure('$VAR'(N)) :- !, writeq('$VAR'(N)).
structure([Head|Tail]) :- !, write('['), structure(Head), tail(Tail).
structure(Term) :- atomic(Term), !, writeq(Term).
structure(Term) :- Term =.. [Name, First|Rest], writeq(Name), write('('), structure(First), arguments(Rest).

tail([]) :- !, write(']').
tail([Head|Tail]) :- !, write(','), structure(Head), tail(Tail).
tail(Other) :- write('|'), structure(Other), write(']').

arguments([]) :- write(')').
arguments([First|Rest]) :- write(','), structure(First), arguments(Rest).
