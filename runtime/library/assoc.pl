:- module(assoc,
          [ assoc_to_keys/2, assoc_to_list/2, assoc_to_values/2, del_assoc/4, del_max_assoc/4, del_min_assoc/4,
            empty_assoc/1, gen_assoc/3, get_assoc/3, get_assoc/5, is_assoc/1, list_to_assoc/2, map_assoc/2,
            map_assoc/3, max_assoc/3, min_assoc/3, ord_list_to_assoc/2, put_assoc/4
          ]).

% An association is an AVL tree: t, or t(Key, Value, Balance, Left, Right). Balance is <, = or >, as the height
% of Left compares with that of Right.

:- meta_predicate(map_assoc(1, +)).
:- meta_predicate(map_assoc(2, +, -)).

%!  empty_assoc(?Assoc)
%   Assoc is the association with no keys.
empty_assoc(t).

%!  is_assoc(@Term)
%   Term is a well-formed association.
is_assoc(Term) :- height(Term, _), assoc_to_keys(Term, Keys), is_ordset(Keys).

height(Tree, Height) :-
    nonvar(Tree),
    (   Tree = t(_, _, Balance, Left, Right)
    ->  height(Left, L), height(Right, R),
        abs(L - R) =< 1, compare(Order, L, R), Order == Balance,
        Height is max(L, R) + 1
    ;   Tree = t, Height = 0
    ).

%!  get_assoc(+Key, +Assoc, ?Value)
%   Key has Value in Assoc.
get_assoc(Key, Assoc, Value) :-
    (   nonvar(Assoc), Assoc = t(Here, Found, _, Left, Right)
    ->  compare(Order, Key, Here),
        (   Order = (<) -> get_assoc(Key, Left, Value)
        ;   Order = (>) -> get_assoc(Key, Right, Value)
        ;   Value = Found
        )
    ;   Assoc \== t, not_an_assoc(Assoc)
    ).

not_an_assoc(Term) :- must_be(nonvar, Term), type_error(assoc, Term).

%!  get_assoc(+Key, +Assoc0, ?Value0, -Assoc, ?Value)
%   Key has Value0 in Assoc0, and Assoc is the same but for Key having Value.
get_assoc(Key, Assoc0, Value0, Assoc, Value) :-
    get_assoc(Key, Assoc0, Value0),
    put_assoc(Key, Assoc0, Value, Assoc).

%!  gen_assoc(?Key, +Assoc, ?Value)
%   Enumerates the keys of Assoc in order, with their values.
gen_assoc(Key, t(Here, Found, _, Left, Right), Value) :-
    (   gen_assoc(Key, Left, Value)
    ;   Key = Here, Value = Found
    ;   gen_assoc(Key, Right, Value)
    ).

%!  put_assoc(+Key, +Assoc0, ?Value, -Assoc)
%   Assoc is Assoc0 with Key having Value, in place of any value that it had.
put_assoc(Key, Assoc0, Value, Assoc) :-
    (   nonvar(Assoc0), ( Assoc0 = t ; Assoc0 = t(_, _, _, _, _) )
    ->  insert(Assoc0, Key, Value, Assoc, _)
    ;   not_an_assoc(Assoc0)
    ).

% The last argument says whether the tree's height changed.
insert(t, Key, Value, t(Key, Value, =, t, t), changed).
insert(t(K, V, Balance, Left, Right), Key, Value, Tree, Height) :-
    compare(Order, Key, K),
    (   Order = (<)
    ->  insert(Left, Key, Value, New, Below), after_growth(Below, >, Balance, K, V, New, Right, Tree, Height)
    ;   Order = (>)
    ->  insert(Right, Key, Value, New, Below), after_growth(Below, <, Balance, K, V, Left, New, Tree, Height)
    ;   Tree = t(K, Value, Balance, Left, Right), Height = same
    ).

% Rebuilds a node of which one side may have grown, tilting it towards Tilt.
after_growth(same, _, Balance, K, V, Left, Right, t(K, V, Balance, Left, Right), same).
after_growth(changed, Tilt, Balance, K, V, Left, Right, Tree, Height) :-
    (   Balance = (=) -> Tree = t(K, V, Tilt, Left, Right), Height = changed
    ;   Balance = Tilt -> rotate(Tilt, K, V, Left, Right, Tree, _), Height = same
    ;   Tree = t(K, V, =, Left, Right), Height = same
    ).

% Rebuilds a node of which one side may have shrunk, tilting it towards Tilt.
after_loss(same, _, Balance, K, V, Left, Right, t(K, V, Balance, Left, Right), same).
after_loss(changed, Tilt, Balance, K, V, Left, Right, Tree, Height) :-
    (   Balance = (=) -> Tree = t(K, V, Tilt, Left, Right), Height = same
    ;   Balance = Tilt -> rotate(Tilt, K, V, Left, Right, Tree, Height)
    ;   Tree = t(K, V, =, Left, Right), Height = changed
    ).

% Balances a node of which one side is two levels taller.
rotate(>, K, V, t(LK, LV, Balance, A, B), C, Tree, Height) :-
    rotate_right(Balance, A, LK, LV, B, K, V, C, Tree, Height).
rotate(<, K, V, A, t(RK, RV, Balance, B, C), Tree, Height) :-
    rotate_left(Balance, A, K, V, B, RK, RV, C, Tree, Height).

rotate_right(>, A, K1, V1, B, K2, V2, C, t(K1, V1, =, A, t(K2, V2, =, B, C)), changed).
rotate_right(=, A, K1, V1, B, K2, V2, C, t(K1, V1, <, A, t(K2, V2, >, B, C)), same).
rotate_right(<, A, K1, V1, B, K2, V2, C, Tree, changed) :- lift_middle(B, A, K1, V1, K2, V2, C, Tree).

rotate_left(<, A, K1, V1, B, K2, V2, C, t(K2, V2, =, t(K1, V1, =, A, B), C), changed).
rotate_left(=, A, K1, V1, B, K2, V2, C, t(K2, V2, >, t(K1, V1, <, A, B), C), same).
rotate_left(>, A, K1, V1, B, K2, V2, C, Tree, changed) :- lift_middle(B, A, K1, V1, K2, V2, C, Tree).

lift_middle(t(K, V, Balance, B1, B2), A, K1, V1, K2, V2, C,
            t(K, V, =, t(K1, V1, Left, A, B1), t(K2, V2, Right, B2, C))) :-
    lifted_balances(Balance, Left, Right).

lifted_balances(<, >, =).
lifted_balances(=, =, =).
lifted_balances(>, =, <).

%!  del_assoc(+Key, +Assoc0, ?Value, -Assoc)
%   Key has Value in Assoc0, and Assoc is Assoc0 without it.
del_assoc(Key, Assoc0, Value, Assoc) :- remove(Assoc0, Key, Value, Assoc, _).

remove(t(K, V, Balance, Left, Right), Key, Value, Tree, Height) :-
    compare(Order, Key, K),
    (   Order = (<)
    ->  remove(Left, Key, Value, New, Below), after_loss(Below, <, Balance, K, V, New, Right, Tree, Height)
    ;   Order = (>)
    ->  remove(Right, Key, Value, New, Below), after_loss(Below, >, Balance, K, V, Left, New, Tree, Height)
    ;   Right = t
    ->  Value = V, Tree = Left, Height = changed
    ;   Value = V,
        remove_first(Right, NextKey, NextValue, New, Below),
        after_loss(Below, >, Balance, NextKey, NextValue, Left, New, Tree, Height)
    ).

%!  del_min_assoc(+Assoc0, ?Key, ?Value, -Assoc)
%   Key is the first key of Assoc0 and has Value, and Assoc is Assoc0 without it.
del_min_assoc(Assoc0, Key, Value, Assoc) :- remove_first(Assoc0, Key, Value, Assoc, _).

remove_first(t(K, V, Balance, Left, Right), Key, Value, Tree, Height) :-
    (   Left = t
    ->  Key = K, Value = V, Tree = Right, Height = changed
    ;   remove_first(Left, Key, Value, New, Below),
        after_loss(Below, <, Balance, K, V, New, Right, Tree, Height)
    ).

%!  del_max_assoc(+Assoc0, ?Key, ?Value, -Assoc)
%   Key is the last key of Assoc0 and has Value, and Assoc is Assoc0 without it.
del_max_assoc(Assoc0, Key, Value, Assoc) :-
    max_assoc(Assoc0, Key, Value),
    remove(Assoc0, Key, _, Assoc, _).

%!  min_assoc(+Assoc, ?Key, ?Value)
%   Key is the first key of Assoc, and has Value.
min_assoc(t(K, V, _, Left, _), Key, Value) :-
    ( Left = t -> Key = K, Value = V ; min_assoc(Left, Key, Value) ).

%!  max_assoc(+Assoc, ?Key, ?Value)
%   Key is the last key of Assoc, and has Value.
max_assoc(t(K, V, _, _, Right), Key, Value) :-
    ( Right = t -> Key = K, Value = V ; max_assoc(Right, Key, Value) ).

%!  list_to_assoc(+Pairs, -Assoc)
%   Assoc holds a list of Key-Value. A key that occurs twice is a domain error.
list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    ( from_ordered(Sorted, Tree) -> Assoc = Tree ; domain_error(unique_key_pairs, Pairs) ).

%!  ord_list_to_assoc(+Pairs, -Assoc)
%   As list_to_assoc/2, for pairs that are in the order of their keys.
ord_list_to_assoc(Pairs, Assoc) :-
    must_be(list(pair), Pairs),
    ( from_ordered(Pairs, Tree) -> Assoc = Tree ; domain_error(key_ordered_pairs, Pairs) ).

from_ordered(Pairs, Tree) :-
    pairs_keys(Pairs, Keys),
    is_ordset(Keys),
    length(Pairs, Size),
    build(Size, Pairs, [], Tree, _).

build(Size, Pairs, Rest, Tree, Height) :-
    (   Size =:= 0
    ->  Rest = Pairs, Tree = t, Height = 0
    ;   Before is Size >> 1,
        After is Size - Before - 1,
        build(Before, Pairs, [Key-Value|Middle], Left, LeftHeight),
        build(After, Middle, Rest, Right, RightHeight),
        compare(Balance, LeftHeight, RightHeight),
        Tree = t(Key, Value, Balance, Left, Right),
        Height is LeftHeight + 1
    ).

%!  assoc_to_list(+Assoc, -Pairs)
%   Pairs has Key-Value for each key of Assoc, in order.
assoc_to_list(Assoc, Pairs) :- in_order(Assoc, Pairs, []).

in_order(t, Pairs, Pairs).
in_order(t(Key, Value, _, Left, Right), Pairs, Tail) :-
    in_order(Left, Pairs, [Key-Value|Middle]),
    in_order(Right, Middle, Tail).

%!  assoc_to_keys(+Assoc, -Keys)
%   Keys are the keys of Assoc, in order.
assoc_to_keys(Assoc, Keys) :- in_order(Assoc, Pairs, []), pairs_keys(Pairs, Keys).

%!  assoc_to_values(+Assoc, -Values)
%   Values are the values of Assoc, in the order of their keys.
assoc_to_values(Assoc, Values) :- in_order(Assoc, Pairs, []), pairs_values(Pairs, Values).

%!  map_assoc(:Goal, +Assoc)
%   Goal holds for each value of Assoc.
map_assoc(Goal, Assoc) :- assoc_to_values(Assoc, Values), maplist(Goal, Values).

%!  map_assoc(:Goal, +Assoc0, -Assoc)
%   Assoc has the keys of Assoc0, and call(Goal, Value0, Value) relates their values.
map_assoc(Goal, Assoc0, Assoc) :- map_values(Assoc0, Goal, Assoc).

map_values(t, _, t).
map_values(t(Key, Value0, Balance, Left0, Right0), Goal, t(Key, Value, Balance, Left, Right)) :-
    map_values(Left0, Goal, Left),
    call(Goal, Value0, Value),
    map_values(Right0, Goal, Right).
