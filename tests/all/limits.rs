//! Huge and deep programs, the memory limit, and reclaiming clauses and atoms.

use crate::support::{run, run_both_ways};

const MILLION: usize = 1_000_000;

#[track_caller]
fn prints(program: &str, options: &[&str], expected: &str) {
    for finished in run_both_ways(program, options) {
        assert_eq!(finished.success(), expected);
    }
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

#[test]
fn huge_clauses_and_predicates_compile() {
    let variables = joined(1000, ",", |n| format!("X{n}"));
    let program = [
        format!("numbers([{}]).", joined(100_000, ",", |n| n.to_string())),
        format!("pairs(X, List) :- X > 0, List = [{}].", joined(100_000, ",", |n| format!("X-{n}"))),
        format!("long(X0, X5000) :- {}.", joined(5000, ",", |n| format!("next(X{n}, X{})", n + 1))),
        joined(10_000, "\n", |n| format!("rule({n}, Y) :- next({n}, X), Y is 2 * X.")),
        format!("wide({variables}) :- table({}).", joined(1000, ",", |n| format!("X{}", 999 - n))),
        format!("table({}).", joined(1000, ",", |n| n.to_string())),
        "next(X, Y) :- Y is X + 1.
         main :-
             numbers(Numbers), sum_list(Numbers, A), pairs(7, Pairs), last(Pairs, B), long(0, C),
             aggregate_all(sum(Y), rule(_, Y), D), rule(9999, E), functor(Wide, wide, 1000), Wide, arg(1, Wide, F),
             print([A,B,C,D,E,F])."
            .to_owned(),
    ];
    prints(&program.join("\n"), &[], "[4999950000,7-99999,5000,100010000,20000,999]");
}

#[test]
fn a_clause_may_be_a_million_levels_deep_on_either_side() {
    let nested = |open: &str, core: &str, close: &str| open.repeat(MILLION) + core + &close.repeat(MILLION);
    let program = [
        format!("right :- {}.", nested("q,", "q", "")),
        format!("left :- {}.", nested("(", "q", "->q)")),
        format!("either :- {}.", nested("fail;", "q", "")),
        format!("head({}, X).", nested("f(", "X", ",a)")),
        "q.\nmain :- right, left, either, head(Term, 1), head(Term, X), write(X).".to_owned(),
    ];
    prints(&program.join("\n"), &[], "1");
}

#[test]
fn deep_shared_and_cyclic_terms_can_be_asserted() {
    let program = r"
        nest(0, _, Term, Term) :- !.
        nest(N, Shape, Inner, Term) :- wrap(Shape, Inner, Outer), M is N - 1, nest(M, Shape, Outer, Term).

        wrap(left, T, ( T ; fail )).
        wrap(right, T, ( true, T )).
        wrap(both, T, ( T ; T )).

        check(Body) :-
            assertz(( rule :- Body )), once(call(rule)), retract(( rule :- Copy )), Copy == Body, write(ok).

        main :-
            \+ \+ ( nest(1000000, left, true, Left), check(Left) ),
            \+ \+ ( nest(1000000, right, true, Right), check(Right) ),
            nest(200, both, true, Shared), check(Shared),
            Cyclic = ( true ; Cyclic ), check(Cyclic),
            nest(200, both, _, Open), assertz(( open :- Open )), write(ok).
    ";
    prints(program, &[], "okokokokok");
}

#[test]
fn passing_the_memory_limit_is_an_error_that_a_program_survives() {
    let program = "
        :- dynamic(fact/1).

        clauses(N) :- assertz(fact(N)), M is N + 1, clauses(M).
        atoms(Atom, Atoms) :- atom_concat(Atom, abcdefgh, Longer), atoms(Longer, [Longer|Atoms]).
        answers :- findall(X, between(1, inf, X), _).
        frames(N) :- M is N + 1, frames(M), frames(M).
        heap(List) :- heap([x|List]).
        predicates(N) :- atom_concat(p, N, Name), assertz(Name), M is N + 1, predicates(M).

        try(Goal) :-
            catch(Goal, error(resource_error(Resource), _), true),
            forall(between(1, 10, _), numlist(1, 5000, _)),
            write(Resource), nl.

        main :-
            try(clauses(0)), retractall(fact(_)),
            try(atoms(a, [])), try(answers), try(frames(0)), try(heap([])),
            forall(between(1, 100000, N), assertz(fact(N))), abolish(fact/1),
            set_prolog_flag(memory_limit, 8000000), try(predicates(0)).
    ";
    for finished in run_both_ways(program, &["--memory-limit", "16M"]) {
        assert_eq!(finished.success(), "memory\n".repeat(5) + "predicates\n");
        assert!(finished.peak_memory < 100 << 20, "{} bytes", finished.peak_memory);
    }
}

#[test]
fn the_default_memory_limit_is_a_gigabyte() {
    assert_eq!(run("main :- current_prolog_flag(memory_limit, L), write(L).", &[]).success(), "1073741824");
}

#[test]
fn a_program_too_large_for_the_limit_is_refused_once() {
    let facts = joined(100_000, "\n", |n| format!("fact({n})."));
    let finished = run(facts + "\nmain.", &["--memory-limit", "2M"]);
    assert_eq!(finished.exited(2).stderr.matches("program.pl:").count(), 1, "{:.2000}", finished.stderr);
    assert!(finished.stderr.contains("memory limit"));
}

/// Without reclamation, each of these loops would need several times the limit.
#[test]
fn erased_clauses_and_unused_atoms_are_reclaimed() {
    let program = r"
        :- dynamic(fact/2).
        fact(open, 1). fact(open, 2).

        step(N) :- atom_concat(atom_, N, Atom), assertz(( fact(Atom, X) :- X = N )), fact(Atom, N), retract(( fact(Atom, _) :- _ )).

        forwards(0) :- !.
        forwards(N) :- step(N), M is N - 1, forwards(M).

        main :-
            forwards(150000),
            forall(between(1, 150000, N), step(N)),
            forall(fact(open, X), ( retractall(fact(open, _)), forwards(75000), write(X) )).
    ";
    for finished in run_both_ways(program, &["--memory-limit", "6M"]) {
        assert_eq!(finished.success(), "12");
        assert!(finished.peak_memory < 40 << 20, "{} bytes", finished.peak_memory);
    }
}

/// Each place holds the only reference to an atom while the others are swept and their numbers used again.
#[test]
fn atoms_in_use_outlive_sweeps() {
    let program = r"
        :- dynamic(kept/1).

        made(Place, Atom) :- atom_concat(in_, Place, Atom).
        churn :- forall(between(1, 60000, N), atom_concat(garbage_, N, _)).
        show(Term) :- writeq(Term), nl.

        frame :- made(frame, A), churn, show(A).
        outer_query :- made(outer_query, A), setup_call_cleanup(true, true, churn), expand_term(churn, _), show(A).
        choice :- made(choice, A), ( churn, fail ; show(A) ).
        clause :- \+ \+ ( made(clause, A), assertz(kept(A)) ), churn, retract(kept(B)), show(B).
        functor :- \+ \+ ( made(functor, A), T =.. [A,x], assertz(kept(T)) ), churn, retract(kept(B)), show(B).
        erased :-
            assertz(kept(first)), \+ \+ ( made(erased, A), assertz(kept(A)) ),
            kept(B), retractall(kept(_)), churn, B \== first, show(B).
        bag :- findall(A, ( made(bag, A) ; churn, fail ), As), show(As).
        ball :- catch(call_cleanup(( made(ball, A), throw(A) ), churn), Ball, show(Ball)).
        global :- \+ \+ ( made(global, A), nb_setval(key, f(A)) ), churn, nb_getval(key, B), show(B).
        trail :- made(trail, A), T = f(_), setarg(1, T, A), ( setarg(1, T, other), churn, fail ; show(T) ).
        operator :- \+ \+ ( made(operator, A), op(150, fy, A) ), churn, current_op(150, fy, B), show(B).

        term_expansion(churn, churn) :- churn.

        :- churn.
        kept(written_below_a_directive).

        main :-
            retract(kept(First)), show(First),
            frame, outer_query, choice, clause, functor, erased, bag, ball, global, trail, operator.
    ";
    let expected = "written_below_a_directive in_frame in_outer_query in_choice in_clause in_functor(x) in_erased \
                    [in_bag] in_ball f(in_global) f(in_trail) in_operator ";
    prints(program, &["--memory-limit", "8M"], &expected.replace(' ', "\n"));
}

#[test]
fn a_large_live_heap_makes_collections_rare() {
    let program = "
        garbage(0, _) :- !.
        garbage(N, _) :- length(List, 50), M is N - 1, garbage(M, List).

        collections(Count) :-
            statistics(collections, Before), garbage(200000, []), statistics(collections, After),
            Count is After - Before.

        main :-
            collections(Alone), numlist(1, 2000000, Live), collections(Beside), length(Live, _),
            ( Beside * 5 < Alone -> write(rare) ; write(Alone-Beside) ).
    ";
    assert_eq!(run(program, &[]).success(), "rare");
}
