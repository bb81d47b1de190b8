:- module(pairs,
          [ group_pairs_by_key/2, map_list_to_pairs/3, pairs_keys/2, pairs_keys_values/3, pairs_values/2,
            transpose_pairs/2
          ]).

:- meta_predicate(map_list_to_pairs(2, +, -)).

%!  pairs_keys_values(?Pairs, ?Keys, ?Values)
%   Pairs is a list of Key-Value, with these Keys and Values.
pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- pairs_keys_values(Pairs, Keys, Values).

%!  pairs_keys(?Pairs, ?Keys)
%   Keys are the keys of a list of Key-Value.
pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :- pairs_keys(Pairs, Keys).

%!  pairs_values(?Pairs, ?Values)
%   Values are the values of a list of Key-Value.
pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :- pairs_values(Pairs, Values).

%!  group_pairs_by_key(+Pairs, -Groups)
%   Groups has a Key-Values pair for each run of neighbours in Pairs whose keys are identical.
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :- group(Pairs, Key, Values, Groups).

group([], _, [], []).
group([Next-Value|Pairs], Key, Values, Groups) :-
    (   Next == Key
    ->  Values = [Value|More], group(Pairs, Key, More, Groups)
    ;   Values = [], Groups = [Next-[Value|More]|Rest], group(Pairs, Next, More, Rest)
    ).

%!  transpose_pairs(+Pairs, -Transposed)
%   Transposed has Value-Key for each Key-Value of Pairs, sorted by keysort/2.
transpose_pairs(Pairs, Transposed) :- flipped(Pairs, Flipped), keysort(Flipped, Transposed).

flipped([], []).
flipped([Key-Value|Pairs], [Value-Key|Flipped]) :- flipped(Pairs, Flipped).

%!  map_list_to_pairs(:KeyOf, +List, -Pairs)
%   Pairs has Key-Element for each element of List, where call(KeyOf, Element, Key) gives the key.
map_list_to_pairs(KeyOf, List, Pairs) :- keyed(List, KeyOf, Pairs).

keyed([], _, []).
keyed([X|Xs], KeyOf, [Key-X|Pairs]) :- call(KeyOf, X, Key), keyed(Xs, KeyOf, Pairs).
