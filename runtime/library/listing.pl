:- module(listing, [listing/0, listing/1]).

:- meta_predicate(listing(:)).

%!  listing
%   Writes every predicate of the module user, as listing/1 does.
listing :-
    findall(Name/Arity, current_predicate(user:Name/Arity), Indicators),
    list_all(Indicators, user).

%!  listing(:Predicates)
%   Writes the clauses of Name, Name/Arity or Name//Arity, or of each in a list, as portray_clause/1 does.
listing(Qualified) :-
    strip_module(Qualified, Module, Predicates),
    (   is_list(Predicates)
    ->  forall(member(Predicate, Predicates), listing(Module:Predicate))
    ;   pattern(Predicates, Pattern),
        findall(Pattern, current_predicate(Module:Pattern), Indicators),
        (   Indicators == []
        ->  throw(error(existence_error(procedure, Predicates), context(listing/1, _)))
        ;   list_all(Indicators, Module)
        )
    ).

pattern(Unbound, _) :- var(Unbound), !, throw(error(instantiation_error, context(listing/1, _))).
pattern(Name/Arity, Name/Arity) :- !.
pattern(Name//Visible, Name/Arity) :- !, Arity is Visible + 2.
pattern(Name, Name/_) :- atom(Name), !.
pattern(Other, _) :- throw(error(type_error(predicate_indicator, Other), context(listing/1, _))).

list_all(Indicators, Module) :-
    sort(Indicators, Sorted),
    forall(member(Name/Arity, Sorted), list_predicate(Module, Name, Arity)).

list_predicate(Module, Name, Arity) :-
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, dynamic)
    ->  format(':- dynamic ~q.~n~n', [Name/Arity])
    ;   true
    ),
    forall('$clause'(Module:Head, Body), portray_clause((Head :- Body))),
    nl.
