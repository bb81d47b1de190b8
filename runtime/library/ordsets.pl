:- module(ordsets,
          [ is_ordset/1, list_to_ord_set/2, ord_add_element/3, ord_del_element/3, ord_disjoint/2, ord_empty/1,
            ord_insert/3, ord_intersect/2, ord_intersection/2, ord_intersection/3, ord_memberchk/2,
            ord_selectchk/3, ord_seteq/2, ord_subset/2, ord_subtract/3, ord_symdiff/3, ord_union/2, ord_union/3,
            ord_union/4
          ]).

%!  is_ordset(@Term)
%   Term is an ordered set: a list in the standard order, with no two elements identical.
is_ordset(Term) :- is_list(Term), sort(Term, Sorted), Sorted == Term.

%!  list_to_ord_set(+List, -Set)
%   Set is the ordered set of the elements of List.
list_to_ord_set(List, Set) :- sort(List, Set).

%!  ord_empty(?Set)
%   Set is the empty set.
ord_empty([]).

%!  ord_seteq(+Set1, +Set2)
%   The ordered sets have the same elements.
ord_seteq(Set1, Set2) :- Set1 == Set2.

%!  ord_memberchk(@Element, +Set)
%   Element is identical to an element of the ordered set.
ord_memberchk(X, [Y|Ys]) :-
    compare(Order, X, Y),
    ( Order = (>) -> ord_memberchk(X, Ys) ; Order = (=) ).

%!  ord_add_element(+Set0, @Element, -Set)
%   Set is the ordered set Set0 with Element.
ord_add_element(Set0, X, Set) :- union_from(Set0, X, [], Set).

%!  ord_insert(+Set0, @Element, -Set)
%   Another name for ord_add_element/3.
ord_insert(Set0, X, Set) :- ord_add_element(Set0, X, Set).

%!  ord_del_element(+Set0, @Element, -Set)
%   Set is the ordered set Set0 without Element.
ord_del_element(Set0, X, Set) :- ord_subtract(Set0, [X], Set).

%!  ord_selectchk(@Element, +Set0, -Set)
%   Element is in the ordered set Set0, and Set is Set0 without it.
ord_selectchk(X, Set0, Set) :- ord_memberchk(X, Set0), ord_subtract(Set0, [X], Set).

%!  ord_subset(+Subset, +Set)
%   Every element of the ordered set Subset is in Set.
ord_subset([], _).
ord_subset([X|Xs], [Y|Ys]) :-
    compare(Order, X, Y),
    ( Order = (>) -> ord_subset([X|Xs], Ys) ; Order = (=), ord_subset(Xs, Ys) ).

%!  ord_intersect(+Set1, +Set2)
%   The ordered sets have an element in common.
ord_intersect([X|Xs], [Y|Ys]) :-
    compare(Order, X, Y),
    (   Order = (<) -> ord_intersect(Xs, [Y|Ys])
    ;   Order = (>) -> ord_intersect([X|Xs], Ys)
    ;   true
    ).

%!  ord_disjoint(+Set1, +Set2)
%   The ordered sets have no element in common.
ord_disjoint(Set1, Set2) :- \+ ord_intersect(Set1, Set2).

%!  ord_union(+Set1, +Set2, -Union)
%   Union has the elements that are in either ordered set.
ord_union([], Set, Set).
ord_union([X|Xs], Set, Union) :- union_from(Set, X, Xs, Union).

union_from([], X, Xs, [X|Xs]).
union_from([Y|Ys], X, Xs, Union) :-
    compare(Order, X, Y),
    (   Order = (<) -> Union = [X|Rest], union_from(Xs, Y, Ys, Rest)
    ;   Order = (>) -> Union = [Y|Rest], union_from(Ys, X, Xs, Rest)
    ;   Union = [X|Rest], ord_union(Xs, Ys, Rest)
    ).

%!  ord_union(+Sets, -Union)
%   Union has the elements that are in any of a list of ordered sets.
ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).

%!  ord_union(+Set1, +Set2, -Union, -New)
%   As ord_union/3, and New has the elements of Set2 that are not in Set1.
ord_union(Set1, Set2, Union, New) :- ord_union(Set1, Set2, Union), ord_subtract(Set2, Set1, New).

%!  ord_intersection(+Set1, +Set2, -Common)
%   Common has the elements that are in both ordered sets.
ord_intersection([], _, []).
ord_intersection([X|Xs], Set, Common) :- intersection_from(Set, X, Xs, Common).

intersection_from([], _, _, []).
intersection_from([Y|Ys], X, Xs, Common) :-
    compare(Order, X, Y),
    (   Order = (<) -> intersection_from(Xs, Y, Ys, Common)
    ;   Order = (>) -> intersection_from(Ys, X, Xs, Common)
    ;   Common = [X|Rest], ord_intersection(Xs, Ys, Rest)
    ).

%!  ord_intersection(+Sets, -Common)
%   Common has the elements that are in every one of a list of ordered sets.
ord_intersection([], []).
ord_intersection([Set|Sets], Common) :- foldl(ord_intersection, Sets, Set, Common).

%!  ord_subtract(+Set, +Unwanted, -Rest)
%   Rest has the elements of the ordered set Set that are not in Unwanted.
ord_subtract([], _, []).
ord_subtract([X|Xs], Unwanted, Rest) :- subtract_from(Unwanted, X, Xs, Rest).

subtract_from([], X, Xs, [X|Xs]).
subtract_from([Y|Ys], X, Xs, Rest) :-
    compare(Order, X, Y),
    (   Order = (<) -> Rest = [X|More], ord_subtract(Xs, [Y|Ys], More)
    ;   Order = (>) -> subtract_from(Ys, X, Xs, Rest)
    ;   ord_subtract(Xs, Ys, Rest)
    ).

%!  ord_symdiff(+Set1, +Set2, -Difference)
%   Difference has the elements that are in just one of the ordered sets.
ord_symdiff(Set1, Set2, Difference) :-
    ord_subtract(Set1, Set2, Only1),
    ord_subtract(Set2, Set1, Only2),
    ord_union(Only1, Only2, Difference).
