:- module(solution_sequences, [call_nth/2, distinct/1, distinct/2, limit/2, offset/2, order_by/2]).

:- meta_predicate(call_nth(0, ?)).
:- meta_predicate(distinct(0)).
:- meta_predicate(distinct(?, 0)).
:- meta_predicate(limit(+, 0)).
:- meta_predicate(offset(+, 0)).
:- meta_predicate(order_by(+, 0)).

% What a running call remembers across backtracking is kept under a number of its own.
:- dynamic(last_call/1).
:- dynamic(answers/2).
:- dynamic(seen/3).

new_call(Call) :-
    ( retract(last_call(Last)) -> Call is Last + 1 ; Call = 0 ),
    assertz(last_call(Call)).

counted(Goal, Nth) :-
    setup_call_cleanup(new_call(Call), ( call(Goal), count(Call, Nth) ), retractall(answers(Call, _))).

count(Call, Nth) :-
    ( retract(answers(Call, Last)) -> Nth is Last + 1 ; Nth = 1 ),
    assertz(answers(Call, Nth)).

%!  call_nth(:Goal, ?Nth)
%   Goal has succeeded for the Nth time.
call_nth(Goal, Nth) :-
    (   var(Nth)
    ->  counted(Goal, Count), Nth = Count
    ;   must_be(nonneg, Nth), Nth > 0, counted(Goal, Count), Count =:= Nth, !
    ).

%!  limit(+Count, :Goal)
%   The first Count answers of Goal. Count may be `infinite`.
limit(Count, Goal) :-
    (   Count == infinite
    ->  call(Goal)
    ;   Count > 0, counted(Goal, Nth), ( Nth >= Count -> ! ; true )
    ).

%!  offset(+Count, :Goal)
%   The answers of Goal after the first Count.
offset(Count, Goal) :- must_be(nonneg, Count), counted(Goal, Nth), Nth > Count.

%!  distinct(:Goal)
%   The answers of Goal, without those that are variants of an earlier one.
distinct(Goal) :- distinct(Goal, Goal).

%!  distinct(?Witness, :Goal)
%   The answers of Goal, without those in which Witness is a variant of an earlier one.
distinct(Witness, Goal) :-
    setup_call_cleanup(new_call(Call), ( call(Goal), first_sight(Call, Witness) ), retractall(seen(_, Call, _))).

first_sight(Call, Witness) :-
    copy_term(Witness, Key),
    numbervars(Key, 0, _),
    term_hash(Key, Hash),
    \+ ( seen(Hash, Call, Earlier), Earlier =@= Witness ),
    assertz(seen(Hash, Call, Witness)).

%!  order_by(+Orders, :Goal)
%   The answers of Goal, sorted by a list of asc(Term) and desc(Term). The first of them counts most.
order_by(Orders, Goal) :-
    must_be(list, Orders),
    maplist(direction, Orders, Directions, Keys),
    term_variables(Goal, Variables),
    Row =.. [row, Variables|Keys],
    findall(Row, Goal, Rows),
    sort_by_columns(Directions, 2, Rows, Sorted),
    member(Answer, Sorted),
    arg(1, Answer, Variables).

direction(Order, Direction, Key) :-
    (   var(Order) -> instantiation_error(Order)
    ;   Order = asc(Key) -> Direction = (@=<)
    ;   Order = desc(Key) -> Direction = (@>=)
    ;   domain_error(order_specifier, Order)
    ).

% Sorting is stable, so the column that counts most is sorted last.
sort_by_columns([], _, Rows, Rows).
sort_by_columns([Direction|Directions], Column, Rows, Sorted) :-
    Next is Column + 1,
    sort_by_columns(Directions, Next, Rows, Partly),
    sort(Column, Direction, Partly, Sorted).
