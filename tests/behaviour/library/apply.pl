:- include('../cases.pl').

bit(0).
bit(1).

add(X, Y, Z) :- Z is X + Y.
add(X, Y, Before, After) :- After is Before + X * Y.
add(X, Y, Z, Before, After) :- After is Before + X * Y * Z.

sum(A, B, C, D) :- D is A + B + C.
sum(A, B, C, D, E) :- E is A + B + C + D.
sum(A, B, C, D, E, F) :- F is A + B + C + D + E.

small(X) :- X < 3.

half(X, Y) :- X mod 2 =:= 0, Y is X // 2.

by_key(Order, A-_, B-_) :- compare(Order, A, B).

never(_, _, _) :- fail.

case(maplist(bit, [_,_])).
case(maplist(bit, [0,2])).
case(limit(4, maplist(bit, _))).
case(maplist(succ, [1,2], _)).
case(maplist(succ, _, [1,2])).
case(det(maplist(succ, [1,2], _))).
case(maplist(succ, [1,2], [_])).
case(maplist(add, [1,2], [10,20], _)).
case(maplist(sum, [1], [2], [3], _)).
case(maplist(sum, [1], [2], [3], [4], _)).
case(maplist(sum, [1], [2], [3], [4], [5], _)).
case(maplist(maplist(bit), [[_],[1,_]])).
case(maplist(write, [a,b])).
case(maplist(_, [a])).
case(maplist(_, [])).
case(foldl(add, [1,2,3], 0, _)).
case(foldl(add, [1,2], [3,4], 0, _)).
case(foldl(add, [1,2], [3,4], [5,6], 0, _)).
case(scanl(add, [1,2,3], 0, _)).
case(include(small, [1,5,2,4], _)).
case(include(bit, [_,2], _)).
case(exclude(small, [1,5,2,4], _)).
case(partition(small, [1,5,2,4], _, _)).
case(partition([X,O]>>compare(O, X, 2), [1,2,3,0], _, _, _)).
case(convlist(half, [1,2,3,4], _)).
case(apply(add(1), [2,_])).
case(apply(true, [])).
case(predsort(by_key, [2-a,1-b,2-c,0-d,1-e], _)).
case(predsort(compare, [], _)).
case(predsort(never, [b,a], _)).
case(maplist([X,Y]>>(Y is 2 * X), [1,2], _)).
case(maplist([X]>>(X = _), [1,2])).
case(maplist({Y}/[X]>>(X = Y), [1,2])).
case(maplist({Y}/[X]>>(X = Y), [1,1])).
case(foldl([X,A,B]>>(B is A + X), [1,2], 0, _)).
case(call([X]>>add(X), 1, 2, _)).
case(call([a]>>true, b)).
case(call([]>>bit(_))).
case(call([X]>>bit(X), _)).
case(pairs_keys_values(_, [a,b], [1,2])).
case(pairs_keys_values([a-1], _, _)).
case(pairs_keys([a-1,b-2], _)).
case(pairs_values([a-1,b-2], _)).
case(group_pairs_by_key([a-1,a-2,b-3,a-4], _)).
case(transpose_pairs([a-2,b-1,c-2], _)).
case(map_list_to_pairs(atom_length, [abc,d], _)).
