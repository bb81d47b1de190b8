//! `andor check`, and the diagnostics that every command shows.

use crate::support::{Finished, Sandbox, finish, project};

fn check(program: &str, options: &[&str]) -> Finished {
    let sandbox = Sandbox::new();
    sandbox.write("p.pl", program);
    finish(sandbox.andor(&["check", "p.pl"]).args(options))
}

#[test]
fn warnings_mark_their_place_and_nothing_runs() {
    let program = ":- write(ran).\nmain :- size(Tree, 1),\n\tlenght([é], N), print(N).\nsize(_, 0).\nmain.\n";
    let finished = check(program, &[]);
    assert_eq!(finished.success(), "");
    let expected = "\
warning: singleton variable Tree
 --> p.pl:2:14
  |
2 | main :- size(Tree, 1),
  |              ^^^^
  |
  = help: if it is meant to appear once, name it _Tree

warning: lenght/2 is not defined
 --> p.pl:3:2
  |
3 |     lenght([é], N), print(N).
  |     ^^^^^^
  |
  = help: did you mean length/2?

warning: the clauses of main/0 are not together
 --> p.pl:5:1
  |
5 | main.
  | ^^^^^
  |
  = help: if that is meant, declare `:- discontiguous(main/0).`

";
    assert_eq!(finished.stderr, expected);
}

#[test]
fn predicates_that_are_made_as_the_program_runs_are_not_undefined() {
    let finished =
        check(":- dynamic(a/1).\nmain :- a(_), assertz(b(1)), b(_), maplist(c, [1]).\nc(_).\n", &[]);
    assert_eq!(finished.exited(0).stderr, "");
    assert!(check("main :- maplist(c, [1], _).\nc(_).\n", &[]).stderr.contains("c/2 is not defined"));
}

#[test]
fn every_syntax_error_is_reported() {
    let errors = check("a :- b c.\nfine.\nd(e.\n", &[]).exited(2).stderr.clone();
    assert!(
        errors.contains("p.pl:1:8") && errors.contains("p.pl:3:4") && errors.contains("has 2 errors"),
        "{errors}"
    );
}

const SEARCH: &str = "\
main :- pair(X, Y), print(X-Y), nl.
pair(X, Y) :-
    digit(X), digit(Y),
    log(X),
    apart(X, Y).
digit(1).
digit(2).
apart(X, Y) :- X \\== Y.
log(X) :- write(X).
each(_, []).
each(G, [X|Xs]) :- call(G, X), each(G, Xs).
";

#[test]
fn pruning_gives_each_class_and_points_at_the_barrier() {
    let expected = "\
effect     main/0   calls print/1 at p.pl:1
effect     pair/2   calls log/1 at p.pl:4
pure       digit/1
sensitive  apart/2  calls \\==/2 at p.pl:8
effect     log/1    calls write/1 at p.pl:9
pure       each/2   as long as the goals passed to it are

warning: write/1 keeps apart/2 from pruning the choices of digit/1
 --> p.pl:4:5
  |
3 |     digit(X), digit(Y),
  |     ----- the choice
4 |     log(X),
  |     ^^^ this is an effect, so every choice on its left is made first
5 |     apart(X, Y).
  |     ----- the test
  |
note: log/1 is an effect because it may reach this goal
 --> p.pl:9:11
  |
9 | log(X) :- write(X).
  |           ^^^^^
  = help: move write/1 before the choice or after the last test

";
    assert_eq!(check(SEARCH, &["--pruning"]).success(), expected);
}

#[test]
fn pruning_finds_effects_inside_choices_and_tests() {
    for (program, title) in [
        (
            "s(X) :- g(X), X > 1.\ng(X) :- member(X, [1,2]), nl.\n",
            "nl/0 keeps >/2 from pruning the choices of g/1",
        ),
        ("s(L) :- permutation([1,2], L), t(L).\nt([A,B]) :- nl, A > B.\n", "nl/0 keeps t/1 from pruning"),
        ("s(L) :- findall(A, (L = [A], maplist(between(1, 9), L), nl, A > 1), _).\n", "choices of maplist/2"),
        ("s(Y) :- between(1, 9, X), Y is 2 * X, assertz(seen(X)), Y > 4.\n", "assertz/1 keeps >/2"),
    ] {
        let finished = check(program, &["--pruning"]);
        assert!(finished.success().contains(title), "{program}{}", finished.stdout);
    }
}

#[test]
fn pruning_has_no_complaint_about_searches_that_prune() {
    let is_clean = |finished: Finished| {
        finished.success().ends_with("No effect was found between a choice and a test of it.\n")
    };
    for name in ["queens", "send_money", "sudoku", "colouring", "scanner"] {
        let source = std::fs::read_to_string(project(&format!("benches/programs/search/{name}.pl"))).unwrap();
        assert!(is_clean(check(&source, &["--pruning"])), "{name}");
    }
    assert!(is_clean(check("s(X, Y) :- member(X, [1,2]), nl, Y > 1.\n", &["--pruning"])));
    assert!(is_clean(check("s(X) :- member(X, [1,2]), !, nl, X > 1.\n", &["--pruning"])));
}
