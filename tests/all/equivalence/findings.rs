//! Programs on which the ways have differed, with their right results.

use super::ways::{INTERPRETED, OTHERS};
use super::{BATCH_LIMIT, DRIVER};
use crate::support::{Sandbox, finish, in_parallel};

/// Checks that `q0` has so many answers in every way.
fn has_answers(program: &str, count: usize) {
    let sandbox = Sandbox::new();
    let file = sandbox.write("program.pl", format!("{program}\nquery(q0).\n{DRIVER}"));
    in_parallel(INTERPRETED.into_iter().chain(OTHERS).collect(), |way| {
        let run = way.run(&file, BATCH_LIMIT);
        assert_eq!(run.success(), "[];".repeat(count) + "\n", "{}", way.name);
    });
}

#[test]
fn a_passive_goal_wakes_after_a_race() {
    has_answers("q0 :- ignore(true), dif(X, a), twice, nth1(_, [1,X,_], a).", 2);
    has_answers(
        "p0(0, 1) :- member(X, [_,_]), dif(X, 0), N = 0, ( member(X, [N,[N]]) *-> true ; true ).
         q0 :- p0(_, 1).",
        2,
    );
    has_answers(
        "p0(0, 0, I, I, Y, _, Z, Z) :- dif(Y, I).
         p1(a, _) :- p0(_, _, 0, X, Y, [], b, Z), member(X, [Z,Y,X]).
         q0 :- p1(_, 0).",
        1,
    );
}

/// Long enough for `auto` to race without being made eager.
#[test]
fn dif_holds_in_a_long_loop() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "loop.pl",
        "digit(X) :- member(X, [0,1,2,3,4,5,6,7,8,9]).
         p(0). p(1). p(2).
         one(K) :- dif(X, 0), nb_setval(k, 0), p(X), digit(Y), Y > K, nb_setval(k, 1).
         two(K) :- dif(X, 0), dif(Y, K), nb_setval(k, 0), p(X), digit(Y), nb_setval(k, 1).
         loop(Goal) :- between(1, 20000, _), call(Goal).
         count(Goal) :- findall(x, loop(Goal), Xs), length(Xs, N), write(N), nl.",
    );
    for (goal, count) in [("count(one(3))", "240000\n"), ("count(two(1))", "360000\n")] {
        assert_eq!(finish(&mut sandbox.andor(&["run", "loop.pl", "-g", goal])).success(), count);
    }
}
