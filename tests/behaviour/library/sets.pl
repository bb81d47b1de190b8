:- include('../cases.pl').

letters(Assoc) :- list_to_assoc([b-2,a-1,d-4,c-3], Assoc).

after(Step, Pairs) :- letters(Before), call(Step, Before, After), assoc_to_list(After, Pairs).

put(Key, Value, Before, After) :- put_assoc(Key, Before, Value, After).
drop(Key, Value, Before, After) :- del_assoc(Key, Before, Value, After).
drop_min(Key, Before, After) :- del_min_assoc(Before, Key, _, After).
drop_max(Key, Before, After) :- del_max_assoc(Before, Key, _, After).
swap(Key, Old, New, Before, After) :- get_assoc(Key, Before, Old, After, New).

get(Key, Value) :- letters(Assoc), get_assoc(Key, Assoc, Value).
each(Key, Value) :- letters(Assoc), gen_assoc(Key, Assoc, Value).
ends(Min, Max) :- letters(Assoc), min_assoc(Assoc, Min, _), max_assoc(Assoc, Max, _).
parts(Keys, Values) :- letters(Assoc), assoc_to_keys(Assoc, Keys), assoc_to_values(Assoc, Values).

% Adds and removes pseudo-random keys. The tree must stay balanced and agree with an ordered set.
churn(0, _, _, Keys, Size) :- !, length(Keys, Size).
churn(Steps, Seed, Assoc0, Keys0, Size) :-
    Next is (Seed * 1103 + 12345) mod 65537,
    Key is Next mod 41,
    (   del_assoc(Key, Assoc0, _, Assoc)
    ->  ord_del_element(Keys0, Key, Keys)
    ;   put_assoc(Key, Assoc0, Next, Assoc), ord_add_element(Keys0, Key, Keys)
    ),
    is_assoc(Assoc),
    assoc_to_keys(Assoc, Keys),
    Left is Steps - 1,
    churn(Left, Next, Assoc, Keys, Size).

churned(Size) :- empty_assoc(Empty), churn(200, 1, Empty, [], Size).

built_balanced :-
    forall(( between(1, 12, N), numlist(1, N, Keys), pairs_keys(Pairs, Keys) ),
           ( ord_list_to_assoc(Pairs, Assoc), is_assoc(Assoc) )).

case(get(c, _)).
case(get(z, _)).
case(det(get(a, _))).
case(get_assoc(a, _, _)).
case(get_assoc(a, foo, _)).
case(put_assoc(a, _, 1, _)).
case(each(_, _)).
case(ends(_, _)).
case(parts(_, _)).
case(after(put(e, 5), _)).
case(det(after(put(b, 0), _))).
case(after(drop(b, _), _)).
case(after(drop(z, _), _)).
case(after(drop_min(_), _)).
case(after(drop_max(_), _)).
case(after(swap(c, _, 9), _)).
case(after(map_assoc(succ), _)).
case(list_to_assoc([a-1,a-2], _)).
case(ord_list_to_assoc([b-1,a-2], _)).
case(is_assoc(foo)).
case(churned(_)).
case(built_balanced).
case(is_ordset([1,a,f(x)])).
case(is_ordset([a,a])).
case(list_to_ord_set([c,a,c], _)).
case(ord_memberchk(b, [a,b,c])).
case(ord_memberchk(_, [a,b,c])).
case(ord_add_element([a,c], b, _)).
case(ord_add_element([a,c], c, _)).
case(ord_del_element([a,b,c], b, _)).
case(ord_selectchk(b, [a,b,c], _)).
case(ord_selectchk(z, [a,b,c], _)).
case(ord_subset([a,c], [a,b,c])).
case(ord_subset([a,d], [a,b,c])).
case(ord_intersect([a,c], [b,c])).
case(ord_disjoint([a,c], [b,d])).
case(det(ord_union([a,c,e], [b,c,f], _))).
case(ord_union([[a,d],[b],[a,c]], _)).
case(ord_union([a,c], [b,c], _, _)).
case(det(ord_intersection([a,b,d,e], [b,c,e], _))).
case(ord_intersection([[a,b,c],[b,c],[a,c]], _)).
case(det(ord_subtract([a,b,d,e], [b,c,e], _))).
case(ord_symdiff([a,b,d], [b,c], _)).
