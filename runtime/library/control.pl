:- module(control,
          [ (\+)/1, not/1, once/1, ignore/1, forall/2, repeat/0, between/3, length/2, catch/3, findall/3,
            findall/4, setup_call_cleanup/3, call_cleanup/2, wait_while_var/1, skip_while_var/1
          ]).

:- meta_predicate(\+(0)).
:- meta_predicate(not(0)).
:- meta_predicate(once(0)).
:- meta_predicate(ignore(0)).
:- meta_predicate(forall(0, 0)).
:- meta_predicate(catch(0, ?, 0)).
:- meta_predicate(findall(?, 0, -)).
:- meta_predicate(findall(?, 0, -, ?)).
:- meta_predicate(setup_call_cleanup(0, 0, 0)).
:- meta_predicate(call_cleanup(0, 0)).

:- '$logical'(between/3).
:- '$logical'(length/2).

%!  \+(:Goal)
%   Goal has no answer.

\+ Goal :- call(Goal), !, fail.
\+ _.

%!  not(:Goal)
%   The same as `\+ Goal`.

not(Goal) :- \+ Goal.

%!  once(:Goal)
%   The first answer of Goal.

once(Goal) :- call(Goal), !.

%!  ignore(:Goal)
%   The first answer of Goal, or success if it has none.

ignore(Goal) :- call(Goal), !.
ignore(_).

%!  forall(:Generator, :Action)
%   Action is true of every answer of Generator. Nothing stays bound.

forall(Generator, Action) :- \+ ( Generator && \+ Action ).

%!  repeat
%   Succeeds any number of times.

repeat :- '$settle'.
repeat :- repeat.

%!  between(+Low, +High, ?Integer)
%   Integer is from Low to High, in that order. High may be `inf` or `infinite`.

between(Low, High, X) :-
    '$integer'(Low),
    (   var(High)
    ->  (   nonvar(X), \+ integer(X)
        ->  '$bad_output'(type_error(integer, X))
        ;   '$await'(High, control:between_given(Low, High, X))
        )
    ;   between_given(Low, High, X)
    ).

:- '$logical'(between_given/3).

between_given(Low, High, X) :-
    (   nonvar(X), \+ integer(X)
    ->  '$bad_output'(type_error(integer, X))
    ;   ( High == inf ; High == infinite )
    ->  ( var(X) -> upwards(Low, X) ; X >= Low )
    ;   '$integer'(High),
        ( var(X) -> Low =< High, upwards(Low, High, X) ; X >= Low, X =< High )
    ).

:- '$logical'(upwards/3).

upwards(Low, High, X) :- ( Low < High -> this_or_above(Low, High, X) ; X = Low ).

this_or_above(Low, _, Low).
this_or_above(Low, High, X) :- Next is Low + 1, upwards(Next, High, X).

% This test ends the search for an X that a later goal has bound.
upwards(Low, Low).
upwards(Low, X) :- Next is Low + 1, between_given(Next, inf, X).

%!  length(?List, ?Length)
%   List has Length elements. With neither known, it gives longer and longer lists.

length(List, Length) :-
    '$skip_list'(Known, List, Tail),
    (   nonvar(Length), \+ integer(Length)
    ->  '$bad_output'(type_error(integer, Length))
    ;   Tail == []
    ->  ( integer(Length), Length < 0 -> '$bad_output'(domain_error(not_less_than_zero, Length)) ; Length = Known )
    ;   nonvar(Tail)
    ->  '$bad_output'(type_error(list, List))
    ;   Tail == Length
    ->  '$bad_output'(resource_error(finite_memory))
    ;   var(Length)
    ->  longer(Tail, Known, Length)
    ;   Length < 0
    ->  '$bad_output'(domain_error(not_less_than_zero, Length))
    ;   Missing is Length - Known, Missing >= 0, '$fresh_list'(Missing, Tail)
    ).

longer([], Length, Length).
longer([_|Tail], Known, Length) :- More is Known + 1, at_least(Tail, More, Length).

:- '$logical'(at_least/3).

% Another goal may have bound Length meanwhile, which ends the search.
at_least(Tail, Known, Length) :-
    (   var(Length)
    ->  longer(Tail, Known, Length)
    ;   integer(Length), Missing is Length - Known, Missing >= 0, '$fresh_list'(Missing, Tail)
    ).

%!  catch(:Goal, ?Catcher, :Recovery)
%   Runs Goal. If that throws a ball that unifies with Catcher, its work is undone and Recovery runs instead.

catch(Goal, Catcher, Recovery) :-
    '$enter_catch'(Catcher, Caught, Left),
    (   var(Caught)
    ->  call(Goal), '$leave_catch'(Left)
    ;   call(Recovery)
    ).

%!  findall(?Template, :Goal, -List)
%   List holds a copy of Template for each answer of Goal, in order.

findall(Template, Goal, List) :- '$new_bag'(List, Bag), fill_bag(Template, Goal, Bag, List, []).

%!  findall(?Template, :Goal, -List, ?Tail)
%   The same, with Tail at the end of List.

findall(Template, Goal, List, Tail) :- '$new_bag'(_, Bag), fill_bag(Template, Goal, Bag, List, Tail).

fill_bag(Template, Goal, _, _, _) :- call(Goal), '$add_to_bag'(Template).
fill_bag(_, _, Bag, List, Tail) :- '$empty_bag'(Bag, List, Tail).

%!  setup_call_cleanup(:Setup, :Goal, :Cleanup)
%   Runs Setup once and then Goal. Cleanup runs once, when Goal has no more answers, throws or is cut.

setup_call_cleanup(Setup, Goal, Cleanup) :- once(Setup), call_cleanup(Goal, Cleanup).

%!  call_cleanup(:Goal, :Cleanup)
%   The same, with no setup.

call_cleanup(Goal, Cleanup) :-
    '$callable'(Cleanup), '$enter_cleanup'(Cleanup, Left), call(Goal), '$leave_cleanup'(Left).

%!  wait_while_var(?Variables)
%   The goals after it in its clause wait until the variable, or each in a list, is bound. If nothing else
%   is left to run before a barrier, they run anyway.

wait_while_var(_).

%!  skip_while_var(?Variables)
%   The same, but only the next goal waits.

skip_while_var(_).

% The control constructs of a body that is run as a term. Cut names the choice point for its cuts.

either(Goal, _, Cut) :- '$body'(Goal, user, Cut).
either(_, Goal, Cut) :- '$body'(Goal, user, Cut).

if_then_else(If, Then, _, Cut) :- '$body'(If, user, []), !, '$body'(Then, user, Cut).
if_then_else(_, _, Else, Cut) :- '$body'(Else, user, Cut).

soft_if_then_else(If, Then, Else, Cut) :-
    ( '$body'(If, user, []) *-> '$body'(Then, user, Cut) ; '$body'(Else, user, Cut) ).

% What arg/3 does in the dialect `swi` when Index is unbound.
each_argument(Index, Term, Argument) :-
    compound_name_arity(Term, _, Arity), between(1, Arity, Index), arg(Index, Term, Argument).

not_unifiable(X, Y) :- \+ X = Y.
