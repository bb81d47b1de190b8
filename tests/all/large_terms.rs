//! The built-ins on terms that are deep, heavily shared, cyclic or too large.

use crate::support::run_both_ways;

const SUPPORT: &str = "
:- dynamic(kept/1).
check(Name, Goal) :- ( catch(\\+ \\+ Goal, Ball, (write(Ball), fail)) -> true ; write(Name), nl ).
refused(Goal) :- catch((Goal, fail), error(resource_error(_), _), true).

% One and Same are equal, and Other differs from them only in its leaves, which are greater.
walks(One, Same, Other) :-
    check(unify, (One = Same, One \\= Other, unify_with_occurs_check(One, Same), subsumes_term(One, Same))),
    check(compare, (One == Same, compare(<, One, Other), One =@= Same, \\+ dif(One, Same), dif(One, Other))),
    check(copy, (copy_term(One - V, Copy - W), Copy == One, V \\== W)),
    check(sort, (sort([Other, One, Same], [A, B]), A == One, B == Other, keysort([Other - 1, One - 2], [_ - 2|_]))),
    check(variables, (ground(One), term_variables(One - V, [W]), V == W, numbervars(One, 0, 0))),
    check(throw, (catch(throw(One), Thrown, true), Thrown == One)),
    check(findall, (findall(One, true, [Found]), Found == One, setof(x, member(_, [One, Same]), [x]))),
    check(global, (nb_setval(term, One), nb_getval(term, Value), garbage_collect, Value == One, nb_delete(term))),
    check(hash, (term_hash(One, Hash), term_hash(Same, Hash))).
";

/// Runs a program whose checks print only what fails.
#[track_caller]
fn passes(program: &str) {
    for run in run_both_ways(format!("{SUPPORT}{program}"), &["-g", "main, write(done)"]) {
        assert_eq!(run.success(), "done");
    }
}

fn deep(layer: &str) {
    passes(&format!(
        "nest(0, T, T) :- !.
         nest(N, T, Whole) :- M is N - 1, nest(M, {layer}, Whole).
         main :-
             nest(1000000, 0, One), nest(1000000, 0, Same), nest(1000000, 1, Other),
             walks(One, Same, Other),
             check(evaluate, (1000000 is One, One < Other, acyclic_term(One)))."
    ));
}

#[test]
fn a_million_levels_on_the_left() {
    deep("T + 1");
}

#[test]
fn a_million_levels_on_the_right() {
    deep("1 + T");
}

#[test]
fn shared_subterms_do_not_blow_up() {
    passes(
        "double(0, T, T) :- !.
         double(N, T, Whole) :- M is N - 1, double(M, T + T, Whole).
         main :-
             double(200, 1, One), double(200, 1, Same), double(200, 2, Other),
             walks(One, Same, Other),
             check(evaluate, (One =:= 2 ^ 200, acyclic_term(One))),
             check(assert, (assertz(kept(One)), kept(Kept), Kept == Same)),
             check(open, (double(200, X, Open), copy_term(Open, Copy), Copy =@= Open, Copy = One, var(X))).",
    );
}

#[test]
fn cyclic_terms_end() {
    passes(
        "raises(Goal) :- catch((Goal, fail), error(type_error(_, _), _), true).
         main :-
             One = f(1, One), Same = f(1, f(1, Same)), Other = f(2, Other),
             walks(One, Same, Other),
             List = [a|List], Longer = [a, a, a|Longer], Greater = [b|Greater],
             walks(List, Longer, Greater),
             check(cyclic, (cyclic_term(One), \\+ is_list(List))),
             check(evaluate, (Sum = 1 + Sum, raises(_ is Sum), Left = Left * 2, raises(Left < 1))),
             check(lists, maplist(raises, [length(List, _), sort(List, _), atom_chars(_, List), _ =.. List])),
             check(more_lists, maplist(raises, [atomic_list_concat(List, _), findall(x, true, List), string_codes(_, List)])).",
    );
}

#[test]
fn loops_over_large_data_do_not_start_afresh_each_time() {
    passes(
        "count(0) :- !.
         count(N) :- nb_getval(state, s(Old)), New is Old + 1, nb_setval(state, s(New)), member(M, [1, 2]), L is N - M, count(L).
         main :-
             length(Xs, 200000), length(Ys, 200000),
             check(when, (when(ground(f(Xs)), Done = yes), Xs = [_|Later], maplist(=(1), Later), var(Done), Xs = [1|_], Done == yes)),
             check(when_in_order, (when(ground(f(Xs)), Done = yes), maplist(=(g(_)), Xs), var(Done), Xs = [g(1)|_], Done == yes)),
             check(dif, (dif(Xs, Ys), \\+ Xs = Ys, Xs = [1|_], Ys = [2|_])),
             check(global, (nb_setval(state, s(0)), count(300000), nb_getval(state, s(300000)))),
             check(string, (maplist(=(0'a), Xs), string_codes(S, Xs), forall(between(1, 200000, I), string_code(I, S, 0'a)))).",
    );
}

#[test]
fn what_is_too_large_is_refused_and_the_machine_goes_on() {
    passes(
        "grow(Atom) :- atom_concat(Atom, Atom, Twice), grow(Twice).
         square(N) :- Square is N * N, square(Square).
         main :-
             check(power, maplist(refused, [_ is 9 ^ 9 ^ 9, _ is 2 ^ 2 ^ 100, _ is 1 << (1 << 40), _ is 1 >> -(1 << 70)])),
             check(trivial, (1 is 1 ^ 2 ^ 100, 0 is 0 << (1 << 70), 0 is 5 >> (1 << 70))),
             check(length, (Huge is 2 ^ 100, refused(length(_, Huge)), refused(length(_, 1000000000000)))),
             check(arity, (Huge is 2 ^ 100, refused(functor(_, f, Huge)), refused(functor(_, f, 1000000000000)))),
             set_prolog_flag(memory_limit, 4000000),
             check(limited, maplist(refused, [functor(_, f, 10000000), length(_, 1000000), grow(a), square(3)])),
             check(answers, (refused(findall(X, between(1, inf, X), _)), refused(numlist(1, 100000000, _)))),
             check(recovered, (numlist(1, 10000, List), msort(List, List))).",
    );
}
