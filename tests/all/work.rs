//! By the engine's counters: work is not repeated, except by a loop that asks for it.

use crate::support::{STRATEGIES, run};

const PROGRAM: &str = "
    count(Counter, Goal) :-
        statistics(Counter, Before), ( call(Goal) -> Outcome = true ; Outcome = false ),
        statistics(Counter, After), Count is After - Before, write(Outcome-Count).

    pick(Low, _, Low).
    pick(Low, High, X) :- Low < High, Next is Low + 1, pick(Next, High, X).

    a(N, X) :- pick(1, N, X).
    b(N, X) :- pick(1, N, X).
    c(N, X) :- pick(1, N, X).
    bad(Z) :- Z * Z mod 4 =:= 2.
    independent(N) :- a(N, _), b(N, _), c(N, Z), bad(Z).
    independent_in_the_library(N) :- numlist(1, N, L), member(_, L), up_to(N, _), nth1(_, L, Z), bad(Z).
    up_to(N, X) :- between(1, N, X).

    total(0, Sum, Sum).
    total(N, Sum0, Sum) :- N > 0, Sum1 is Sum0 + N, M is N - 1, total(M, Sum1, Sum).
    costly(Sum) :- total(2000, 0, Sum).
    after_a_choice(N) :- a(N, X), costly(Sum), X + Sum =:= N + 2001000.

    attack(Rows) :- nth1(I, Rows, A), nth1(J, Rows, B), I < J, abs(A - B) =:= J - I.
    queens(N) :- numlist(1, N, Numbers), findall(Rows, ( permutation(Numbers, Rows), \\+ attack(Rows) ), All),
        length(All, 92).

    work :- costly(_).
    failure_driven(N) :- between(1, N, _), work, fail.
    failure_driven(_).
    in_a_disjunction(N) :- ( between(1, N, _), work, fail ; true ).
    with_forall(N) :- forall(between(1, N, _), work).
    by_negation(N) :- \\+ ( between(1, N, _), work, fail ).
    with_a_closure(N) :- times(N, work).
    times(N, Goal) :- between(1, N, _), call(Goal), fail.
    times(_, _).
";

/// How far `goal`, which must have this outcome, moves a counter.
fn count(counter: &str, goal: &str, outcome: bool, strategy: &str) -> u64 {
    let finished = run(PROGRAM, &["--strategy", strategy, "-g", &format!("count({counter}, {goal})")]);
    let figure = finished.success().strip_prefix(&format!("{outcome}-"));
    figure
        .and_then(|figure| figure.parse().ok())
        .unwrap_or_else(|| panic!("{goal} printed {}", finished.stdout))
}

#[test]
fn independent_goals_cost_their_sum() {
    assert!(count("splits", "independent(30)", false, "prolog") >= 29 * 29 * 29);
    for strategy in ["eam", "auto"] {
        for name in ["independent", "independent_in_the_library"] {
            for size in [30, 300] {
                let splits = count("splits", &format!("{name}({size})"), false, strategy);
                assert!(splits <= 6 * size, "{name}({size}) took {splits} splits under {strategy}");
            }
        }
    }
}

#[test]
fn a_determinate_goal_after_a_choice_is_reduced_once() {
    let once = count("calls", "work", true, "prolog");
    assert!(once >= 2000);
    assert!(count("calls", "after_a_choice(100)", true, "prolog") >= 99 * once);
    for strategy in ["eam", "auto"] {
        let calls = count("calls", "after_a_choice(100)", true, strategy);
        assert!((once..2 * once).contains(&calls), "{calls} calls under {strategy}, and {once} for the goal");
    }
}

#[test]
fn auto_leaves_the_lower_levels_to_depth_first_search_if_pruning_them_does_not_pay() {
    let [eam, auto] = ["eam", "auto"].map(|strategy| {
        let stats =
            run(PROGRAM, &["--strategy", strategy, "--stats", "-g", "queens(8)"]).exited(0).stderr.clone();
        let wakes = stats.lines().find_map(|line| line.strip_prefix("wakes:")?.trim().parse::<u64>().ok());
        wakes.expect("a count of wakes")
    });
    assert!(4 * auto < eam, "{auto} wakes under auto, and {eam} under eam");
}

#[test]
fn timing_loops_run_their_body_every_time() {
    for strategy in STRATEGIES {
        for name in ["failure_driven", "in_a_disjunction", "with_forall", "by_negation", "with_a_closure"] {
            let calls = count("calls", &format!("{name}(50)"), true, strategy);
            assert!((50 * 2000..51 * 2020).contains(&calls), "{name} made {calls} calls under {strategy}");
        }
    }
}
