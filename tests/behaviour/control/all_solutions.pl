:- include('../cases.pl').

bit(0).
bit(1).

likes(bob, tea).
likes(ann, tea).
likes(ann, milk).
likes(bob, tea).

shape(1, f(_)).
shape(2, g(_)).
shape(3, f(_)).
shape(4, h(X, X)).
shape(5, h(_, _)).

case(findall(X, bit(X), _)).
case(findall(X-_, bit(X), _)).
case(findall(_, fail, _)).
case(findall(X, bit(X), [_])).
case(findall(X, bit(X), [_|_])).
case(findall(X, (bit(X), !), _)).
case(findall(L, (bit(X), findall(X-Y, bit(Y), L)), _)).
case(findall(X, bit(X), _, [end])).
case((bit(X), findall(Y, (bit(Y), Y >= X), _))).
case(findall(_, _, _)).
case(findall(_, 4, _)).
case(bagof(X, bit(X), _)).
case(bagof(_, fail, _)).
case(bagof(P, likes(P, _), _)).
case(bagof(P, D^likes(P, D), _)).
case(bagof(P-D, likes(P, D), _)).
case(bagof(x, likes(_, _), _)).
case(bagof(N, shape(N, f(_)), _)).
case(setof(Ns, S^bagof(N, shape(N, S), Ns), _)).
case(bagof(X, (X = _ ; X = _), _)).
case(bagof(X, (X = Y ; X = _ ; Y = 1), _)).
case(bagof(X, bit(X), [1,0])).
case(det(bagof(X, bit(X), _))).
case(bagof(_, _, _)).
case(bagof(_, _^_, _)).
case(bagof(_, 1, _)).
case(setof(P, likes(P, _), _)).
case(setof(D, P^likes(P, D), _)).
case(setof(P-Ds, setof(D, likes(P, D), Ds), _)).
case(setof(X, member(X, [b,2,f(a),1.0,a,b]), _)).
case(setof(X, member(X, [2,1]), [2,1])).
case(setof(_, fail, _)).
case((G = P^likes(P, D), setof(D, G, _))).
