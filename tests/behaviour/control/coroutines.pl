:- include('../cases.pl').

bit(0).
bit(1).

% Runs Goal and keeps none of its bindings, so that no answer holds a waiting goal.
holds(Goal) :- \+ \+ Goal.

same(X, X).

case(dif(a, b)).
case(dif(a, a)).
case(dif(X, X)).
case((dif(X, 0), bit(X))).
case((bit(X), dif(X, 0))).
case((dif(X, Y), bit(X), bit(Y))).
case((dif(X, Y), X = Y)).
case((dif(X, Y), same(X, Z), same(Z, Y))).
case((dif(f(X, Y), f(0, 1)), bit(X), bit(Y))).
case((dif(f(X, X), f(Y, Z)), Y = Z, X = Z)).
case(holds((dif(f(X, _), f(0, 1)), X = 0))).
case((dif(X, 0), \+ X = 0, X = 1)).
case((dif(X, 0), (X = 0 -> Y = then ; Y = else), X = 1)).
case((dif(X, 0), findall(X, bit(X), _), X = 2)).
case((dif(X, a), member(X, [a,b,c]), !)).
case((dif(X, 0), X \= 0, X = 1)).
case(freeze(a, write(now))).
case((freeze(X, write(woke)), write(first), X = 1, write(last))).
case((freeze(X, write(a)), freeze(X, write(b)), X = 1)).
case((freeze(X, write(X)), bit(X))).
case((freeze(X, X > 0), bit(X))).
case((freeze(X, bit(_)), X = 1)).
case((freeze(X, bit(_)), X = 1, !)).
case((freeze(X, write(a)), X = Y, write(b), Y = 1)).
case((freeze(X, Y = 2), freeze(Y, write(chain)), X = 1)).
case((freeze(X, Y = 2), X = 1, nonvar(Y))).
case((freeze(X, fail), (X = 1 -> write(then) ; write(else)), fail)).
case((freeze(X, throw(woke)), catch(X = 1, woke, fail))).
case((freeze(X, write(woke)), atom_length(abc, X))).
case(holds(freeze(_, fail))).
case(((freeze(X, fail), fail ; true), X = 1)).
case((when(nonvar(X), write(w)), write(a), X = f(_))).
case((when(ground(X), write(w)), X = f(Y), write(a), Y = 1)).
case((when((nonvar(X), nonvar(Y)), write(w)), X = 1, write(a), Y = 2)).
case((when((nonvar(X) ; nonvar(Y)), write(w)), X = 1, write(a), Y = 2)).
case((when(?=(X, Y), write(w)), write(a), X = Y, write(b), Y = 1)).
case((when(?=(X, Y), write(w)), X = 1, write(a), Y = 2)).
case((when(ground(X + Y), X < Y), bit(X), bit(Y))).
case(when(_, true)).
case(when(sometime, true)).
