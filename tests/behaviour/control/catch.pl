:- include('../cases.pl').

bit(0).
bit(1).

deep(0) :- throw(bottom).
deep(N) :- N > 0, M is N - 1, deep(M), write(never).

after_exit(X) :- catch(bit(X), _, write(wrong)), throw(outside(X)).

on_redo(X) :- catch(( bit(X), X > 0, throw(inside) ; X = 2 ), inside, X = caught).

reentered(X) :- catch(( bit(X) ; throw(again) ), again, X = recovered).

case(catch(true, _, write(no))).
case(catch(bit(_), _, true)).
case(catch(fail, _, true)).
case(catch(throw(a), _, true)).
case(catch(throw(a), b, true)).
case(catch(catch(throw(a), b, write(inner)), a, write(outer))).
case(catch(catch(throw(a), a, throw(b)), _, true)).
case(catch(throw(a), _, bit(_))).
case(catch(throw(a), _, fail)).
case(catch((X = 1, throw(f(X))), f(_), true)).
case(catch(throw(f(X, X, _)), f(_, _, _), true)).
case(catch(deep(100), _, true)).
case(after_exit(_)).
case(on_redo(_)).
case(reentered(_)).
case((bit(_), catch(!, _, true))).
case((bit(_), catch(throw(a), _, !))).
case(catch((bit(_), !), _, true)).
case(throw(_)).
case(catch(_, error(_, _), fail)).
case(catch(1, error(type_error(_, _), _), fail)).
case(catch(_ is foo + 1, error(type_error(evaluable, foo/0), _), fail)).
case((bit(X), catch(_ is 1 // X, error(evaluation_error(_), _), fail))).
case(catch(findall(X, (bit(X), throw(X)), _), _, true)).
case(catch(\+ throw(a), _, true)).
case(catch((throw(a) -> true ; true), _, true)).
case(setup_call_cleanup(write(s), write(g), write(c))).
case((setup_call_cleanup(true, true, write(c)), write(n))).
case((setup_call_cleanup(true, bit(X), write(c)), write(X))).
case((setup_call_cleanup(true, bit(X), write(c)), write(X), !, write(n))).
case((once(setup_call_cleanup(true, bit(_), write(c))), write(n))).
case(((setup_call_cleanup(true, bit(_), write(c)) -> write(t) ; write(e)))).
case(\+ setup_call_cleanup(true, bit(_), write(c))).
case(setup_call_cleanup(true, fail, write(c))).
case(setup_call_cleanup(fail, write(g), write(c))).
case(setup_call_cleanup(bit(_), true, write(c))).
case(setup_call_cleanup(throw(s), write(g), write(c))).
case(setup_call_cleanup(true, throw(g), write(c))).
case(setup_call_cleanup(true, true, throw(c))).
case(setup_call_cleanup(true, throw(g), throw(c))).
case(setup_call_cleanup(true, true, fail)).
case(setup_call_cleanup(true, true, bit(_))).
case(setup_call_cleanup(true, true, _)).
case((setup_call_cleanup(true, bit(_), write(c)), throw(later))).
case((setup_call_cleanup(true, setup_call_cleanup(true, bit(_), write(inner)), write(outer)), !)).
case(call_cleanup(bit(_), write(c))).
