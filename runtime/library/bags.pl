:- module(bags, [(^)/2, bagof/3, setof/3]).

:- meta_predicate(^(?, 0)).
:- meta_predicate(bagof(?, ^, -)).
:- meta_predicate(setof(?, ^, -)).

%!  ^(?Variables, :Goal)
%   Calls Goal. Within bagof/3 and setof/3, it keeps the answers from being grouped by Variables.
_ ^ Goal :- call(Goal).

%!  bagof(?Template, :Goal, -Bag)
%   Bag has Template for each answer of Goal, with one Bag for each binding of Goal's other variables. Fails if
%   Goal has no answer.
bagof(Template, Goal, Bag) :-
    check_result(Bag, bagof/3),
    bag(Template, Goal, Bag).

%!  setof(?Template, :Goal, -Set)
%   As bagof/3, with each Set sorted and free of duplicates.
setof(Template, Goal, Set) :-
    check_result(Set, setof/3),
    bag(Template, Goal, Bag),
    sort(Bag, Set).

check_result(List, Predicate) :-
    '$skip_list'(_, List, Tail),
    (   var(Tail) -> true
    ;   Tail == [] -> true
    ;   throw(error(type_error(list, List), context(Predicate, _)))
    ).

bag(Template, Quantified, Bag) :-
    '$free_variables'(Template, Quantified, Goal, Free),
    (   Free == []
    ->  findall(Template, Goal, Answers), Answers = [_|_], Bag = Answers
    ;   witness(Free, Witness),
        findall(Witness-Template, Goal, Answers),
        share_variables(Answers, _),
        keysort(Answers, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Witness-Bag, Groups)
    ).

witness(Free, Witness) :- ( Free = [Only] -> Witness = Only ; Witness =.. [v|Free] ).

% Draws the variables of every witness from one list, so that witnesses that are variants become identical and
% sort next to each other.
share_variables([], _).
share_variables([Witness-_|Answers], Shared) :-
    ( ground(Witness) -> true ; term_variables(Witness, Variables), append(Variables, _, Shared) ),
    share_variables(Answers, Shared).
