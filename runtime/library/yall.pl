:- module(yall,
          [ (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
            (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9
          ]).

:- meta_predicate('>>'(?, 0)).
:- meta_predicate('>>'(?, :, ?)).
:- meta_predicate('>>'(?, :, ?, ?)).
:- meta_predicate('>>'(?, :, ?, ?, ?)).
:- meta_predicate('>>'(?, :, ?, ?, ?, ?)).
:- meta_predicate('>>'(?, :, ?, ?, ?, ?, ?)).
:- meta_predicate('>>'(?, :, ?, ?, ?, ?, ?, ?)).
:- meta_predicate('>>'(?, :, ?, ?, ?, ?, ?, ?, ?)).
:- meta_predicate('/'(?, 0)).
:- meta_predicate('/'(?, 1, ?)).
:- meta_predicate('/'(?, 2, ?, ?)).
:- meta_predicate('/'(?, 3, ?, ?, ?)).
:- meta_predicate('/'(?, 4, ?, ?, ?, ?)).
:- meta_predicate('/'(?, 5, ?, ?, ?, ?, ?)).
:- meta_predicate('/'(?, 6, ?, ?, ?, ?, ?, ?)).
:- meta_predicate('/'(?, 7, ?, ?, ?, ?, ?, ?, ?)).

%!  >>(+Parameters, :Body)
%   A lambda expression, as in maplist([X,Y]>>(Y is 2*X), Xs, Ys). Each call copies it, unifies Parameters
%   with the arguments and runs Body with any that are left. The variables of Free in Free/Parameters>>Body
%   are shared rather than copied.
'>>'(Parameters, Body) :- call_lambda(Parameters, Body, []).

%!  >>(+Parameters, :Body, ?A1)
%   Calls a lambda expression with 1 argument.
'>>'(Parameters, Body, A1) :- call_lambda(Parameters, Body, [A1]).

%!  >>(+Parameters, :Body, ?A1, ?A2)
%   Calls a lambda expression with 2 arguments.
'>>'(Parameters, Body, A1, A2) :- call_lambda(Parameters, Body, [A1,A2]).

%!  >>(+Parameters, :Body, ?A1, ?A2, ?A3)
%   Calls a lambda expression with 3 arguments.
'>>'(Parameters, Body, A1, A2, A3) :- call_lambda(Parameters, Body, [A1,A2,A3]).

%!  >>(+Parameters, :Body, ?A1, ?A2, ?A3, ?A4)
%   Calls a lambda expression with 4 arguments.
'>>'(Parameters, Body, A1, A2, A3, A4) :- call_lambda(Parameters, Body, [A1,A2,A3,A4]).

%!  >>(+Parameters, :Body, ?A1, ?A2, ?A3, ?A4, ?A5)
%   Calls a lambda expression with 5 arguments.
'>>'(Parameters, Body, A1, A2, A3, A4, A5) :- call_lambda(Parameters, Body, [A1,A2,A3,A4,A5]).

%!  >>(+Parameters, :Body, ?A1, ?A2, ?A3, ?A4, ?A5, ?A6)
%   Calls a lambda expression with 6 arguments.
'>>'(Parameters, Body, A1, A2, A3, A4, A5, A6) :-
    call_lambda(Parameters, Body, [A1,A2,A3,A4,A5,A6]).

%!  >>(+Parameters, :Body, ?A1, ?A2, ?A3, ?A4, ?A5, ?A6, ?A7)
%   Calls a lambda expression with 7 arguments.
'>>'(Parameters, Body, A1, A2, A3, A4, A5, A6, A7) :-
    call_lambda(Parameters, Body, [A1,A2,A3,A4,A5,A6,A7]).

%!  /(+Free, :Goal)
%   Calls a copy of Goal that shares only the variables of Free.
'/'(Free, Goal) :- copy_sharing(Free, Goal, Copy), call(Copy).

%!  /(+Free, :Goal, ?A1)
%   Calls a copy of Goal that shares only the variables of Free, with 1 more argument.
'/'(Free, Goal, A1) :- copy_sharing(Free, Goal, Copy), call(Copy, A1).

%!  /(+Free, :Goal, ?A1, ?A2)
%   Calls a copy of Goal that shares only the variables of Free, with 2 more arguments.
'/'(Free, Goal, A1, A2) :- copy_sharing(Free, Goal, Copy), call(Copy, A1, A2).

%!  /(+Free, :Goal, ?A1, ?A2, ?A3)
%   Calls a copy of Goal that shares only the variables of Free, with 3 more arguments.
'/'(Free, Goal, A1, A2, A3) :- copy_sharing(Free, Goal, Copy), call(Copy, A1, A2, A3).

%!  /(+Free, :Goal, ?A1, ?A2, ?A3, ?A4)
%   Calls a copy of Goal that shares only the variables of Free, with 4 more arguments.
'/'(Free, Goal, A1, A2, A3, A4) :- copy_sharing(Free, Goal, Copy), call(Copy, A1, A2, A3, A4).

%!  /(+Free, :Goal, ?A1, ?A2, ?A3, ?A4, ?A5)
%   Calls a copy of Goal that shares only the variables of Free, with 5 more arguments.
'/'(Free, Goal, A1, A2, A3, A4, A5) :-
    copy_sharing(Free, Goal, Copy), call(Copy, A1, A2, A3, A4, A5).

%!  /(+Free, :Goal, ?A1, ?A2, ?A3, ?A4, ?A5, ?A6)
%   Calls a copy of Goal that shares only the variables of Free, with 6 more arguments.
'/'(Free, Goal, A1, A2, A3, A4, A5, A6) :-
    copy_sharing(Free, Goal, Copy), call(Copy, A1, A2, A3, A4, A5, A6).

%!  /(+Free, :Goal, ?A1, ?A2, ?A3, ?A4, ?A5, ?A6, ?A7)
%   Calls a copy of Goal that shares only the variables of Free, with 7 more arguments.
'/'(Free, Goal, A1, A2, A3, A4, A5, A6, A7) :-
    copy_sharing(Free, Goal, Copy), call(Copy, A1, A2, A3, A4, A5, A6, A7).

call_lambda(Head, Body, Arguments) :-
    (   nonvar(Head), Head = Free/Parameters
    ->  copy_sharing(Free, Parameters-Body, Fresh-Goal)
    ;   copy_term(Head-Body, Fresh-Goal)
    ),
    (   as_many(Fresh, Arguments, Actual, Extra)
    ->  Fresh = Actual, call_with(Extra, Goal)
    ;   must_be(list, Fresh), domain_error(lambda_parameters, Head>>Body)
    ).

copy_sharing(Free, Term, Copy) :- copy_term(Free-Term, Free-Copy).

% Takes an argument for each parameter. Fails if the list of parameters is malformed or too long.
as_many(Parameters, Arguments, Taken, Extra) :-
    nonvar(Parameters),
    (   Parameters = [_|Ps]
    ->  Arguments = [A|As], Taken = [A|Rest], as_many(Ps, As, Rest, Extra)
    ;   Parameters = [], Taken = [], Extra = Arguments
    ).

call_with([], Goal) :- call(Goal).
call_with([A|As], Goal) :- apply(Goal, [A|As]).
