:- module(lists,
          [ append/2, append/3, clumped/2, delete/3, flatten/2, intersection/3, is_set/1, last/2,
            list_to_set/2, max_list/2, max_member/2, max_member/3, member/2, memberchk/2, min_list/2,
            min_member/2, min_member/3, nextto/3, nth/3, nth0/3, nth0/4, nth1/3, nth1/4, numlist/3,
            permutation/2, prefix/2, proper_length/2, reverse/2, same_length/2, select/3, select/4,
            selectchk/3, selectchk/4, sublist/2, subseq/3, subset/2, subtract/3, suffix/2, sum_list/2,
            sumlist/2, union/3
          ]).

% The relations here are Horn clauses with no cut and no test of instantiation, so that the engine may delay
% and prune them. Many carry the list's head beside its tail, which leaves no choice at the last element.

:- meta_predicate(max_member(2, -, +)).
:- meta_predicate(min_member(2, -, +)).

%!  member(?Element, ?List)
%   Element is in List.
member(X, [Y|Ys]) :- member_from(Ys, Y, X).

member_from(_, X, X).
member_from([Y|Ys], _, X) :- member_from(Ys, Y, X).

%!  memberchk(?Element, ?List)
%   Unifies Element with the first element of List that it can, and leaves no choice.
memberchk(X, [Y|Ys]) :- ( X = Y -> true ; memberchk(X, Ys) ).

%!  append(?Front, ?Back, ?List)
%   List is Front followed by Back.
append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

%!  append(+Lists, ?List)
%   List is all of Lists, one after another.
append([], []).
append([Front|Lists], List) :- append(Front, Back, List), append(Lists, Back).

%!  prefix(?Front, ?List)
%   List starts with Front.
prefix(Front, List) :- append(Front, _, List).

%!  suffix(?Back, ?List)
%   List ends with Back.
suffix(Back, List) :- append(_, Back, List).

%!  select(?Element, ?List, ?Rest)
%   Rest is List without one occurrence of Element.
select(X, [Y|Ys], Rest) :- select_from(Ys, Y, X, Rest).

select_from(Ys, X, X, Ys).
select_from([Z|Zs], Y, X, [Y|Rest]) :- select_from(Zs, Z, X, Rest).

%!  selectchk(?Element, ?List, ?Rest)
%   The first answer of select/3.
selectchk(X, List, Rest) :- select(X, List, Found), !, Rest = Found.

%!  select(?Old, ?OldList, ?New, ?NewList)
%   NewList is OldList with one occurrence of Old replaced by New.
select(Old, [Old|Xs], New, [New|Xs]).
select(Old, [X|Xs], New, [X|Ys]) :- select(Old, Xs, New, Ys).

%!  selectchk(?Old, ?OldList, ?New, ?NewList)
%   The first answer of select/4.
selectchk(Old, Xs, New, Ys) :- select(Old, Xs, New, Ys), !.

%!  nextto(?X, ?Y, ?List)
%   Y directly follows X in List.
nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|Zs]) :- nextto(X, Y, Zs).

%!  last(?List, ?Last)
%   Last is the last element of List.
last([X|Xs], Last) :- last_from(Xs, X, Last).

last_from([], Last, Last).
last_from([X|Xs], _, Last) :- last_from(Xs, X, Last).

%!  same_length(?Xs, ?Ys)
%   Xs and Ys are lists with as many elements.
same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

%!  proper_length(@List, -Length)
%   Length is the length of List. Fails for a partial list, and for what is not a list.
proper_length(List, Length) :- '$skip_list'(Count, List, Tail), Tail == [], Length = Count.

%!  reverse(?List, ?Reversed)
%   Reversed has the elements of List in the opposite order.
reverse(Xs, Ys) :- reverse_onto(Xs, Ys, [], Ys).

% The second argument counts the result off, so that either list bounds the recursion.
reverse_onto([], [], Ys, Ys).
reverse_onto([X|Xs], [_|Bound], Seen, Ys) :- reverse_onto(Xs, Bound, [X|Seen], Ys).

%!  permutation(?List, ?Permutation)
%   Permutation has the elements of List, in any order.
permutation(Xs, Ys) :- same_length(Xs, Ys), draw_all(Ys, Xs).

draw_all([], []).
draw_all([Y|Ys], [X|Xs]) :- select_from(Xs, X, Y, Rest), draw_all(Ys, Rest).

%!  subseq(?List, ?Subsequence, ?Rest)
%   Each element of List is in either Subsequence or Rest, and both keep the order of List.
subseq([], [], []).
subseq([X|Xs], Ys, [X|Zs]) :- subseq(Xs, Ys, Zs).
subseq([X|Xs], [X|Ys], Zs) :- subseq(Xs, Ys, Zs).

%!  sublist(?Subsequence, +List)
%   Subsequence is List with any of its elements left out.
sublist(Xs, Xs).
sublist(Xs, [Y|Ys]) :- shorter_sublist(Ys, Y, Xs).

shorter_sublist(Ys, _, Xs) :- sublist(Xs, Ys).
shorter_sublist([Z|Zs], Y, [Y|Xs]) :- shorter_sublist(Zs, Z, Xs).

%!  nth0(?Index, ?List, ?Element)
%   Element is at Index in List, counting from 0.
nth0(Index, [X|Xs], Element) :- position(Xs, X, 0, Index, Element).

%!  nth1(?Index, ?List, ?Element)
%   Element is at Index in List, counting from 1.
nth1(Index, [X|Xs], Element) :- position(Xs, X, 1, Index, Element).

%!  nth(?Index, ?List, ?Element)
%   GNU Prolog's name for nth1/3.
nth(Index, List, Element) :- nth1(Index, List, Element).

% The index is tested at every step: when a delayed goal binds it midway, the walk along a partial list must
% still end.
:- '$logical'(position/5).
position(Xs, X, Here, Index, Element) :-
    (   var(Index)
    ->  any_position(Xs, X, Here, Index, Element)
    ;   integer(Index), Distance is Index - Here, element_after(Distance, Xs, X, Element)
    ).

any_position(_, X, Index, Index, X).
any_position([X|Xs], _, Here, Index, Element) :- Next is Here + 1, position(Xs, X, Next, Index, Element).

:- '$logical'(element_after/4).
element_after(Distance, Xs, X, Element) :-
    (   Distance > 0
    ->  Xs = [Y|Ys], Less is Distance - 1, element_after(Less, Ys, Y, Element)
    ;   Distance =:= 0, Element = X
    ).

%!  nth0(?Index, ?List, ?Element, ?Rest)
%   Element is at Index in List, counting from 0, and Rest is List without it.
nth0(Index, List, Element, Rest) :- removal(List, 0, Index, Element, Rest).

%!  nth1(?Index, ?List, ?Element, ?Rest)
%   Element is at Index in List, counting from 1, and Rest is List without it.
nth1(Index, List, Element, Rest) :- removal(List, 1, Index, Element, Rest).

:- '$logical'(removal/5).
removal(List, Here, Index, Element, Rest) :-
    (   var(Index)
    ->  any_removal(List, Here, Index, Element, Rest)
    ;   integer(Index), Distance is Index - Here, removal_after(Distance, List, Element, Rest)
    ).

any_removal([X|Xs], Index, Index, X, Xs).
any_removal([X|Xs], Here, Index, Element, [X|Ys]) :- Next is Here + 1, removal(Xs, Next, Index, Element, Ys).

:- '$logical'(removal_after/4).
removal_after(Distance, List, Element, Rest) :-
    (   Distance > 0
    ->  List = [X|Xs], Rest = [X|Ys], Less is Distance - 1, removal_after(Less, Xs, Element, Ys)
    ;   Distance =:= 0, List = [Element|Rest]
    ).

:- '$logical'(numlist/3).

%!  numlist(+Low, +High, ?List)
%   List is the integers from Low to High. Fails if High is less than Low.
numlist(Low, High, [Low|Rest]) :-
    (   Low < High
    ->  Next is Low + 1, numlist(Next, High, Rest)
    ;   Low =:= High, Rest = []
    ).

%!  sum_list(+Numbers, ?Sum)
%   Sum is the sum of Numbers.
sum_list(Numbers, Sum) :- sum_from(Numbers, 0, Sum).

sum_from([], Sum, Sum).
sum_from([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, sum_from(Xs, Sum1, Sum).

%!  sumlist(+Numbers, ?Sum)
%   Another name for sum_list/2.
sumlist(Numbers, Sum) :- sum_from(Numbers, 0, Sum).

%!  max_list(+Numbers, ?Max)
%   Max is the largest of Numbers. Fails for the empty list.
max_list([X|Xs], Max) :- max_from(Xs, X, Max).

max_from([], Max, Max).
max_from([X|Xs], Max0, Max) :- Max1 is max(Max0, X), max_from(Xs, Max1, Max).

%!  min_list(+Numbers, ?Min)
%   Min is the smallest of Numbers. Fails for the empty list.
min_list([X|Xs], Min) :- min_from(Xs, X, Min).

min_from([], Min, Min).
min_from([X|Xs], Min0, Min) :- Min1 is min(Min0, X), min_from(Xs, Min1, Min).

%!  max_member(?Max, +List)
%   Max is the last element of List in the standard order. Fails for the empty list.
max_member(Max, [X|Xs]) :- greatest(Xs, @=<, X, Max).

%!  min_member(?Min, +List)
%   Min is the first element of List in the standard order. Fails for the empty list.
min_member(Min, [X|Xs]) :- least(Xs, @=<, X, Min).

%!  max_member(:AtMost, ?Max, +List)
%   Max is the largest element of List, where call(AtMost, X, Y) tests that X is no larger than Y.
max_member(AtMost, Max, [X|Xs]) :- greatest(Xs, AtMost, X, Max).

%!  min_member(:AtMost, ?Min, +List)
%   Min is the smallest element of List, where call(AtMost, X, Y) tests that X is no larger than Y.
min_member(AtMost, Min, [X|Xs]) :- least(Xs, AtMost, X, Min).

greatest([], _, Max, Max).
greatest([X|Xs], AtMost, Max0, Max) :-
    ( call(AtMost, X, Max0) -> greatest(Xs, AtMost, Max0, Max) ; greatest(Xs, AtMost, X, Max) ).

least([], _, Min, Min).
least([X|Xs], AtMost, Min0, Min) :-
    ( call(AtMost, Min0, X) -> least(Xs, AtMost, Min0, Min) ; least(Xs, AtMost, X, Min) ).

%!  delete(+List, @Element, ?Rest)
%   Rest is List without the elements that unify with Element.
delete([], _, []).
delete([X|Xs], Element, Rest) :-
    ( X \= Element -> Rest = [X|Ys], delete(Xs, Element, Ys) ; delete(Xs, Element, Rest) ).

%!  flatten(+Nested, ?Flat)
%   Flat has the leaves of a nest of lists, from left to right. An unbound tail counts as a leaf.
flatten(Nested, Flat) :- leaves(Nested, Leaves, []), Flat = Leaves.

leaves(Term, Leaves, Tail) :-
    (   var(Term) -> Leaves = [Term|Tail]
    ;   Term = [] -> Leaves = Tail
    ;   Term = [First|Rest] -> leaves(First, Leaves, Middle), leaves(Rest, Middle, Tail)
    ;   Leaves = [Term|Tail]
    ).

%!  clumped(+Items, ?Runs)
%   Runs has an Item-Count pair for each run of identical neighbours in Items.
clumped([], []).
clumped([X|Xs], Runs) :- runs(Xs, X, 1, Runs).

runs([], X, Count, [X-Count]).
runs([Y|Ys], X, Count, Runs) :-
    (   X == Y
    ->  More is Count + 1, runs(Ys, X, More, Runs)
    ;   Runs = [X-Count|Rest], runs(Ys, Y, 1, Rest)
    ).

%!  is_set(@Term)
%   Term is a list in which no two elements are identical.
is_set(Term) :- proper_length(Term, Length), sort(Term, Distinct), length(Distinct, Length).

%!  list_to_set(+List, ?Set)
%   Set is List with only the first of any identical elements.
list_to_set(List, Set) :-
    must_be(list, List),
    numbered(List, 0, Numbered),
    sort(1, @<, Numbered, Distinct),
    sort(2, @<, Distinct, InOrder),
    numbered_items(InOrder, Set).

numbered([], _, []).
numbered([X|Xs], N, [X-N|Pairs]) :- Next is N + 1, numbered(Xs, Next, Pairs).

numbered_items([], []).
numbered_items([X-_|Pairs], [X|Xs]) :- numbered_items(Pairs, Xs).

%!  subset(+Subset, +Set)
%   Every element of Subset is in Set, by memberchk/2.
subset([], _).
subset([X|Xs], Set) :- memberchk(X, Set), subset(Xs, Set).

%!  subtract(+Set, +Unwanted, ?Rest)
%   Rest has the elements of Set that are not in Unwanted, by memberchk/2.
subtract([], _, []).
subtract([X|Xs], Unwanted, Rest) :-
    ( memberchk(X, Unwanted) -> subtract(Xs, Unwanted, Rest) ; Rest = [X|Ys], subtract(Xs, Unwanted, Ys) ).

%!  intersection(+Set1, +Set2, ?Common)
%   Common has the elements of Set1 that are in Set2, by memberchk/2.
intersection([], _, []).
intersection([X|Xs], Set, Common) :-
    ( memberchk(X, Set) -> Common = [X|Ys], intersection(Xs, Set, Ys) ; intersection(Xs, Set, Common) ).

%!  union(+Set1, +Set2, ?Union)
%   Union has the elements of Set1 that are not in Set2, followed by Set2.
union([], Set, Set).
union([X|Xs], Set, Union) :-
    ( memberchk(X, Set) -> union(Xs, Set, Union) ; Union = [X|Ys], union(Xs, Set, Ys) ).
