:- module(aggregate, [aggregate/3, aggregate/4, aggregate_all/3, aggregate_all/4, foreach/2]).

:- meta_predicate(aggregate(?, ^, -)).
:- meta_predicate(aggregate(?, ?, ^, -)).
:- meta_predicate(aggregate_all(?, 0, -)).
:- meta_predicate(aggregate_all(?, ?, 0, -)).
:- meta_predicate(foreach(0, 0)).

%!  aggregate_all(+Operation, :Goal, -Result)
%   Result sums up all the answers of Goal. Operation is count, sum(Expr), max(Expr), min(Expr),
%   max(Expr, Witness), min(Expr, Witness), bag(Term), set(Term), or a compound term of those. A maximum or
%   minimum of no answers fails.
aggregate_all(Operation, Goal, Result) :-
    plan(Operation, Template, Summary),
    findall(Template, Goal, Answers),
    summarise(Summary, Answers, Result).

%!  aggregate_all(+Operation, ?Discriminator, :Goal, -Result)
%   As aggregate_all/3, over the answers that differ in Discriminator or in what Operation takes from them.
aggregate_all(Operation, Discriminator, Goal, Result) :-
    plan(Operation, Template, Summary),
    findall(Discriminator-Template, Goal, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, Answers),
    summarise(Summary, Answers, Result).

%!  aggregate(+Operation, :Goal, -Result)
%   As aggregate_all/3, with one Result for each binding of Goal's other variables, as in bagof/3.
aggregate(Operation, Goal, Result) :-
    plan(Operation, Template, Summary),
    bagof(Template, Goal, Answers),
    summarise(Summary, Answers, Result).

%!  aggregate(+Operation, ?Discriminator, :Goal, -Result)
%   As aggregate_all/4, with one Result for each binding of Goal's other variables, as in setof/3.
aggregate(Operation, Discriminator, Goal, Result) :-
    plan(Operation, Template, Summary),
    setof(Discriminator-Template, Goal, Distinct),
    pairs_values(Distinct, Answers),
    summarise(Summary, Answers, Result).

% Template is what to collect from each answer, and Summary is what to do with the collection.
plan(Operation, Template, Summary) :-
    (   var(Operation)
    ->  instantiation_error(Operation)
    ;   simple_plan(Operation, Template, Summary)
    ->  true
    ;   compound(Operation)
    ->  Operation =.. [Name|Operations],
        maplist(plan, Operations, Template, Summaries),
        Summary = several(Name, Summaries)
    ;   type_error(aggregate_template, Operation)
    ).

simple_plan(count, 1, count).
simple_plan(sum(X), X, sum).
simple_plan(max(X), X, max).
simple_plan(min(X), X, min).
simple_plan(max(X, Witness), X-Witness, witnessed(max)).
simple_plan(min(X, Witness), X-Witness, witnessed(min)).
simple_plan(bag(X), X, bag).
simple_plan(set(X), X, set).

summarise(count, Answers, Count) :- length(Answers, Length), Count = Length.
summarise(sum, Answers, Sum) :- sum_list(Answers, Sum).
summarise(max, [X|Xs], Max) :- First is X, max_list([First|Xs], Max).
summarise(min, [X|Xs], Min) :- First is X, min_list([First|Xs], Min).
summarise(witnessed(Which), [X-Witness|Answers], Result) :-
    First is X,
    extreme(Answers, Which, First, Witness, Result).
summarise(bag, Answers, Answers).
summarise(set, Answers, Set) :- sort(Answers, Set).
summarise(several(Name, Summaries), Rows, Result) :-
    columns(Summaries, Rows, Results),
    Result =.. [Name|Results].

extreme([], Which, Best, Witness, Result) :- Result =.. [Which, Best, Witness].
extreme([X-Candidate|Answers], Which, Best, Witness, Result) :-
    Value is X,
    (   beats(Which, Value, Best)
    ->  extreme(Answers, Which, Value, Candidate, Result)
    ;   extreme(Answers, Which, Best, Witness, Result)
    ).

beats(max, X, Y) :- X > Y.
beats(min, X, Y) :- X < Y.

columns([], _, []).
columns([Summary|Summaries], Rows, [Result|Results]) :-
    maplist(head_and_tail, Rows, Column, Rest),
    summarise(Summary, Column, Result),
    columns(Summaries, Rest, Results).

head_and_tail([X|Xs], X, Xs).

%!  foreach(:Generator, :Goal)
%   Calls the conjunction of Goal for each answer of Generator. Unlike forall/2, it keeps the bindings of the
%   variables that are in Goal alone.
foreach(Generator, Goal) :-
    term_variables(Generator, Varying),
    term_variables(Varying-Goal, All),
    append(Varying, Shared, All),
    findall(Shared-Goal, Generator, Instances),
    call_each(Instances, Shared).

call_each([], _).
call_each([Shared-Goal|Instances], Shared) :- call(Goal), call_each(Instances, Shared).
