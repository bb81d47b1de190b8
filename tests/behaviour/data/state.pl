% Global variables, changing terms in place, records and flags.
:- include('../cases.pl').

bit(0).
bit(1).

% Each call must make a term of its own.
counted(Goal, Count) :-
    Counter = count(0),
    ( call(Goal), arg(1, Counter, Old), New is Old + 1, nb_setarg(1, Counter, New), fail ; arg(1, Counter, Count) ).

collected(All) :-
    Bag = bag([]),
    ( between(1, 4, X), arg(1, Bag, Xs), nb_setarg(1, Bag, [f(X)|Xs]), length(_, 50), fail ; arg(1, Bag, All) ).

bumped(Old) :- Term = f(g(0)), arg(1, Term, Inner), arg(1, Inner, Old), setarg(1, Inner, 1).

% The handler runs as an inner query, and what it keeps must outlive the choice points around it.
kept_by_handler(Value) :-
    Term = f(none),
    (   bit(_), call_cleanup(true, (length(_, 99), nb_setarg(1, Term, g([1.5])), garbage_collect)), garbage_collect, fail
    ;   length(_, 99), arg(1, Term, Value)
    ).

:- nb_setval(early, count(0)).
:- nb_getval(early, Counter), nb_setarg(1, Counter, changed(1.5)).
:- length(List, 99), List = [_|_].

case(nb_getval(early, _)).
case((nb_setval(v, 1), nb_getval(v, _))).
case((nb_setval(v, 1), ( nb_setval(v, 2.5), fail ; nb_getval(v, _) ))).
case((nb_setval(v, f(X, X)), X = 1, nb_getval(v, _))).
case((nb_setval(v, f(a)), \+ \+ nb_getval(v, _), length(_, 3), garbage_collect, nb_getval(v, _))).
case((nb_setval(v, count(0)), forall(bit(_), (nb_getval(v, C), arg(1, C, N), nb_setarg(1, C, s(N)))), nb_getval(v, _))).
case((nb_setval(v, f(_)), \+ \+ nb_getval(v, f(1)), nb_getval(v, _))).
case((nb_setval(v, 0), catch((nb_setval(v, 1), throw(up)), up, nb_getval(v, _)))).
case((nb_setval(v, 0), bit(X), nb_getval(v, N), M is N + X + 1, nb_setval(v, M))).
case((b_setval(w, 1), ( b_setval(w, 2), fail ; b_getval(w, _) ))).
case((b_setval(w, f(X)), X = 1, b_getval(w, _))).
case((nb_setval(w, 1), ( b_setval(w, 2), nb_getval(w, _) ; b_getval(w, _) ))).
case((b_setval(w, 1), nb_setval(w, 2), b_getval(w, _))).
case((nb_setval(gone, 1), nb_current(gone, _), nb_delete(gone), \+ nb_current(gone, _))).
case((nb_setval(unique, 424242), nb_current(_, 424242))).
case(nb_getval(never_set, _)).
case(b_getval(never_set, _)).
case(nb_getval(_, _)).
case(nb_setval(_, 1)).
case(nb_setval(f(a), 1)).
case(b_setval(1, 1)).
case((flag(n, Old, Old + 2), flag(n, New, New))).
case((flag(n, _, name), flag(n, _, 0))).
case((set_flag(n, 2 + 2), get_flag(n, _))).
case(flag(n, 5, 6)).
case(flag(_, _, 1)).
case(flag(n, _, f(a))).

% Changing terms.
case((T = f(a, b), setarg(1, T, c))).
case((T = [a], setarg(2, T, [b]))).
case((T = f(a), ( setarg(1, T, b), fail ; true ))).
case((T = f(a), bit(X), setarg(1, T, g(X)))).
case((functor(T, f, 2), setarg(1, T, a), setarg(1, T, b))).
case((T = f(a), duplicate_term(T, Copy), setarg(1, Copy, b))).
case((T = f(a), ( nb_setarg(1, T, g(_)), fail ; true ))).
case((counted(bit(_), _), counted(bit(_), _))).
case((bit(_), counted(bit(_), _))).
case(collected(_)).
case((bumped(_), bumped(_))).
case(kept_by_handler(_)).
case(setarg(2, f(a), b)).
case(setarg(0, f(a), b)).
case(setarg(-1, f(a), b)).
case(setarg(_, f(a), b)).
case(setarg(1, a, b)).
case(nb_setarg(1, _, b)).
case(nb_setarg(a, f(a), b)).

% Records.
case((recordz(k, 1), recordz(k, 2), recorda(k, 0), recorded(k, _))).
case((\+ \+ (recorded(k, 1, R), erase(R)), recorded(k, _))).
case((recordz(f(1), a), recorded(f(2), _))).
case(\+ \+ (recordz(j, g(X, X), R), instance(R, g(1, 1)), recorded(j, _, R))).
case(recorded(no_key, _)).
case(recordz(_, a)).
case(recordz(k, a, b)).
case(erase(_)).
case(erase(a)).

% The forms of GNU Prolog and SICStus.
case((g_read(g, _), g_assign(g, 5), g_inc(g), g_dec(g, _), ( g_assignb(g, 0), fail ; g_read(g, _) ))).
case(g_assign(g, g_array(3))).
case(for(_, 1, 2)).
case(call_det(bit(_), _)).
case((number_atom(12, _), number_atom(_, '1.5'), lower_upper(a, _), lower_upper(_, 'B'))).
case((writeq_to_atom(_, 'A' + b), format_to_atom(_, '~w!', [a]), read_from_atom('f(a).', _))).
case((bb_put(k, 1), bb_update(k, _, 2), bb_get(k, _), bb_delete(k, _), \+ bb_get(k, _))).
case((create_mutable(0, M), ( update_mutable(1, M), fail ; get_mutable(_, M) ))).
case(get_mutable(_, a)).
case((if(bit(X), true, X = none) ; if(fail, true, X = none))).
case(on_exception(_, raise_exception(up), true)).

% Flags.
case(current_prolog_flag(bounded, _)).
case(current_prolog_flag(_, toward_zero)).
case((set_prolog_flag(unknown, fail), \+ call(no_such_predicate), set_prolog_flag(unknown, error))).
case((create_prolog_flag(mine, f(a), []), create_prolog_flag(mine, b, [keep(true)]), current_prolog_flag(mine, _))).
case((set_prolog_flag(mine, 2), current_prolog_flag(mine, _))).
case((set_prolog_flag(answer_write_options, [max_depth(0)]), current_prolog_flag(answer_write_options, _))).
case(current_prolog_flag(1, _)).
case(current_prolog_flag(no_such_flag, _)).
case(set_prolog_flag(_, off)).
case(set_prolog_flag(debug, _)).
case(set_prolog_flag(1, off)).
case(set_prolog_flag(no_such_flag, 1)).
case(set_prolog_flag(unknown, maybe)).
case(set_prolog_flag(double_quotes, 1)).
case(set_prolog_flag(bounded, true)).
case(set_prolog_flag(max_arity, 9)).
case(set_prolog_flag(memory_limit, 1)).
case(create_prolog_flag(_, 1, [])).
case((set_prolog_flag(iso, true), catch(atom_chars(1, _), error(_, _), write(refused)), set_prolog_flag(iso, false))).
