//! Each rule of the model fires, shows in `--trace`, and rewrites the tree as the paper says.
//!
//! Trees come from the story in an explain page, and are written as in the paper: `[A, B]` is an and-box, with
//! its external bindings first, and `{A | B}` is an or-box.

use std::iter::Peekable;

use serde_json::Value;

use crate::support::{STRATEGIES, Sandbox, finish, run, run_both_ways};

const BOXES: &str = "
    d(1). d(2). e(1). e(2). same(X, X). no(b). yes(_).
    two(X) :- same(X, 2).
    either(X) :- d(X).
    either(X) :- e(X).
    second(X) :- no(a), d(X).
    second(X) :- d(X), e(X).
    late(X) :- d(X), no(a).
    late(X) :- e(X).
    true_or_d(X) :- yes(X).
    true_or_d(X) :- d(X).
";

const CUTS: &str = "
    a(1). a(2).
    quiet(_) :- !.
    quiet(3).
    noisy(3) :- !.
    noisy(X) :- X > 1.
    side(X, Side) :- X = 1, commit, Side = left.
    side(_, Side) :- commit, Side = right.
    first(X) :- a(X), !.
    first(9).
    outer(X) :- first(X).
    outer(5).
    only(X, Y) :- X > 0, a(Y), !.
";

/// The program of the paper's figure on the scope of cut, with facts for the two predicates that it leaves open.
const CUT_SCOPE: &str = "
    a(X) :- f(X), b(X).
    a(X) :- b(X).
    f(X) :- g(X), !, h(X).
    f(X) :- i(X).
    g(1). g(2).
    h(3). h(2).
    i(4).
    b(2). b(4).
";

fn text(value: &Value) -> &str {
    value.as_str().expect("a string")
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn draw<'a>(nodes: &mut Peekable<impl Iterator<Item = &'a Value>>) -> String {
    let Some(node) = nodes.next() else { return "false".into() };
    let mut parts: Vec<String> = items(&node["bindings"]).iter().map(|x| text(x).to_owned()).collect();
    while nodes.peek().is_some_and(|next| next["depth"].as_u64() > node["depth"].as_u64()) {
        parts.push(draw(nodes));
    }
    match text(&node["shape"]) {
        "and" => format!("[{}]", parts.join(", ")),
        "or" => format!("{{{}}}", parts.join(" | ")),
        _ => text(&node["goal"]).to_owned(),
    }
}

/// Asserts that a run of `goal` holds the `expected` lines in a row, each `RULE GOAL => TREE`, and that the trace
/// names the same rules.
#[track_caller]
fn check(program: &str, goal: &str, expected: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("rules.pl", program);
    let options = ["rules.pl", "--strategy", "eam", "-g", goal];
    finish(sandbox.andor(&["explain"]).args(options)).exited(0);
    let page = std::fs::read_to_string(sandbox.path("rules.html")).expect("a page");
    let story = page.split("application/json\">").nth(1).and_then(|rest| rest.split("</script>").next());
    let story: Value = serde_json::from_str(story.expect("a story")).expect("JSON");
    let steps = items(&story["steps"]);

    let line = |step: &Value| {
        let tree = draw(&mut items(&step["tree"]).iter().peekable());
        format!("{} {} => {tree}\n", text(&step["rule"]), text(&step["goal"]))
    };
    let found: String = steps.iter().map(line).collect();
    let expected: String = expected.trim().lines().map(|line| format!("{}\n", line.trim())).collect();
    assert!(format!("\n{found}").contains(&format!("\n{expected}")), "expected:\n{expected}\nin:\n{found}");

    let trace = finish(sandbox.andor(&["run", "--trace"]).args(options)).stderr;
    let traced: Vec<&str> = trace.lines().filter_map(|line| line.split(' ').next()).collect();
    let rules: Vec<&str> = steps[1..steps.len() - 1].iter().map(|step| text(&step["rule"])).collect();
    assert_eq!(traced[..rules.len()], rules);
}

/// Asserts what a goal prints over all its answers, under each strategy.
#[track_caller]
fn answers(program: &str, goal: &str, expected: &str) {
    for strategy in STRATEGIES {
        let goal = format!("{goal}, write(Answer), write(' '), fail ; true");
        assert_eq!(run(program, &["--strategy", strategy, "-g", &goal]).success().trim_end(), expected);
    }
}

#[test]
fn reduction_makes_an_or_box_and_goes_on_inside_alternatives_that_bind_nothing() {
    check(
        BOXES,
        "either(X), X > 1",
        "start either(X),X>1 => [either(X),X>1]
         reduction either(X) => [{[d(X)] | [e(X)]}, X>1]
         reduction d(X) => [{[{[X = 1] | [X = 2]}] | [e(X)]}, X>1]
         reduction e(X) => [{[{[X = 1] | [X = 2]}] | [{[X = 1] | [X = 2]}]}, X>1]
         suspend X>1 => [{[{[X = 1] | [X = 2]}] | [{[X = 1] | [X = 2]}]}, X>1]",
    );
}

#[test]
fn deterministic_reduce_and_promote_makes_no_box() {
    check(
        BOXES,
        "d(X), two(X)",
        "reduction d(X) => [{[X = 1] | [X = 2]}, two(X)]
         deterministic-reduce-and-promote two(X) => [{[X = 1] | [X = 2]}, same(X,2)]",
    );
}

#[test]
fn propagation_rules_out_an_alternative_and_wakes_its_box() {
    check(
        BOXES,
        "d(X), same(X, 2)",
        "reduction d(X) => [{[X = 1] | [X = 2]}, same(X,2)]
         propagation same(2,2) => [{[]}]
         deterministic-reduce-and-promote same(2,2) => [{[]}]
         wake d(2) => []
         deterministic-reduce-and-promote d(2) => []",
    );
}

#[test]
fn splitting_takes_the_leftmost_alternative_and_keeps_the_rest() {
    check(
        BOXES,
        "d(X), X > 1",
        "suspend X>1 => [{[X = 1] | [X = 2]}, X>1]
         splitting d(1) => [1>1]
         propagation d(1) => [1>1]
         deterministic-reduce-and-promote d(1) => [1>1]
         wake 1>1 => []
         leftmost-failure 1>1 => []
         propagation d(2) => [2>1]",
    );
}

#[test]
fn failure_propagates_and_the_last_alternative_is_promoted_and_compressed() {
    check(
        BOXES,
        "second(X), e(Y)",
        "reduction second(X) => [{[no(a), d(X)] | [d(X), e(X)]}, e(Y)]
         leftmost-failure no(a) => [{[d(X)] | [d(X), e(X)]}, e(Y)]
         failure-propagation second(X) => [{[d(X), e(X)]}, e(Y)]
         promotion second(X) => [{[d(X), e(X)]}, e(Y)]
         and-compression second(X) => [d(X), e(X), e(Y)]",
    );
}

#[test]
fn work_done_in_a_box_survives_its_promotion() {
    check(
        BOXES,
        "either(X), X > 1",
        "splitting either(X) => [{[{[X = 1] | [X = 2]}] | [{[X = 1] | [X = 2]}]}, X>1]
         promotion either(X) => [{[{[X = 1] | [X = 2]}]}, X>1]
         and-compression either(X) => [{[X = 1] | [X = 2]}, X>1]",
    );
}

#[test]
fn false_in_and_drops_a_box_without_splitting_its_left() {
    check(BOXES, "d(X), no(a)", "false-in-and no(a) => [{[X = 1] | [X = 2]}]\nend  => false");
    check(
        BOXES,
        "late(X), d(Y)",
        "false-in-and no(a) => [{[{[X = 1] | [X = 2]}] | [e(X)]}, d(Y)]
         failure-propagation late(X) => [{[e(X)]}, d(Y)]",
    );
}

#[test]
fn success_leaves_a_true_box_and_keeps_the_other_answers() {
    check(
        BOXES,
        "true_or_d(X), d(X)",
        "deterministic-reduce-and-promote yes(X) => [{[] | [d(X)]}, d(X)]
         success-propagation true_or_d(X) => [{[] | [d(X)]}, d(X)]
         reduction d(X) => [{[] | [{[X = 1] | [X = 2]}]}, d(X)]",
    );
    answers(BOXES, "true_or_d(Answer), d(Answer)", "1 2 1 2");
}

#[test]
fn true_in_or_applies_by_the_flag_and_in_a_negation() {
    check(
        BOXES,
        "set_prolog_flag(true_in_or, true), true_or_d(X), e(Y)",
        "true-in-or true_or_d(X) => [{[] | [d(X)]}, e(Y)]
         promotion true_or_d(X) => [{[]}, e(Y)]
         and-compression true_or_d(X) => [e(Y)]",
    );
    check(
        BOXES,
        "d(X), \\+ member(3, [X,3])",
        "reduction d(X) => [{[X = 1] | [X = 2]}, \\+member(3,[X,3])]
         true-in-or \\+member(3,[X,3]) => [{[X = 1] | [X = 2]}, fail]",
    );
}

#[test]
fn a_cut_drops_its_guards_alternatives_and_its_siblings_and_no_more() {
    check(
        CUT_SCOPE,
        "a(X)",
        "deterministic-reduce-and-promote a(X) => [f(X), b(X)]
         leftmost-pruning f(1) => [h(1), b(1)]
         cut f(1) => [h(1), b(1)]
         leftmost-failure h(1) => [b(1)]
         deterministic-reduce-and-promote a(X) => [b(X)]",
    );
    answers(CUT_SCOPE, "a(Answer)", "2 4");
}

#[test]
fn a_quiet_cut_prunes_early() {
    check(
        CUTS,
        "a(X), quiet(X)",
        "reduction a(X) => [{[X = 1] | [X = 2]}, quiet(X)]
         early-pruning quiet(X) => [{[X = 1] | [X = 2]}]
         cut quiet(X) => [{[X = 1] | [X = 2]}]",
    );
    answers(CUTS, "a(Answer), quiet(Answer)", "1 2");
}

#[test]
fn a_cut_that_binds_an_external_variable_waits_for_the_split() {
    check(
        CUTS,
        "a(X), noisy(X)",
        "suspend noisy(X) => [{[X = 1] | [X = 2]}, noisy(X)]
         splitting a(1) => [noisy(1)]",
    );
    answers(CUTS, "a(Answer), noisy(Answer)", "2");
}

/// The paper's warnings: neither splitting a guard nor promoting a lone clause may change what a cut reaches.
#[test]
fn a_cut_keeps_its_scope() {
    answers(CUTS, "a(X), outer(Y), Answer = X-Y", "1-1 1-5 2-1 2-5");
    answers(CUTS, "a(X), only(X, Y), a(Z), Answer = X-Y-Z", "1-1-1 1-1-2 2-1-1 2-1-2");
}

#[test]
fn commit_also_prunes_to_its_left() {
    check(
        CUTS,
        "a(X), side(X, Side)",
        "early-pruning side(X,Side) => [{[X = 1] | [X = 2]}, Side=right]
         commit side(X,Side) => [{[X = 1] | [X = 2]}, Side=right]",
    );
}

#[test]
fn a_producer_is_split_at_once() {
    let program = format!(":- producer(d/1).\n{BOXES}");
    check(&program, "d(X), no(a)", "start d(X),no(a) => [d(X),no(a)]\nsplitting d(1) => [no(a)]");
}

#[test]
fn a_sequential_conjunction_starts_its_right_side_last() {
    let program = "d(1). d(2). d(3). no(b).
        splits(Goal) :- statistics(splits, A), \\+ Goal, statistics(splits, B), N is B - A, write(N).
        parallel :- d(X), no(X).
        sequential :- d(X) && no(X).
        main :- splits(parallel), splits(sequential).";
    for finished in run_both_ways(program, &["--strategy", "eam"]) {
        // The negation itself makes one choice.
        assert_eq!(finished.success(), "13");
    }
}

#[test]
fn annotations_hold_goals_back_until_a_variable_is_bound() {
    let program = "d(1). d(2).
        waits(X, Y, Z) :- wait_while_var(X), Y = 1, Z = 2.
        skips(X, Y, Z) :- skip_while_var(X), Y = 1, Z = 2.";
    check(
        program,
        "d(X), waits(X, Y, Z)",
        "suspend wait_while_var(X),Y=1,Z=2 => [{[X = 1] | [X = 2]}, wait_while_var(X),Y=1,Z=2]
         splitting d(1) => [wait_while_var(1),Y=1,Z=2]",
    );
    check(
        program,
        "d(X), skips(X, Y, Z)",
        "suspend wait_while_var(X),Y=1 => [{[X = 1] | [X = 2]}, wait_while_var(X),Y=1, Z=2]
         splitting d(1) => [wait_while_var(1),Y=1]",
    );
    answers(program, "waits(X, Y, Z), d(X), Answer = X-Y-Z", "1-1-2 2-1-2");
    answers(program, "skips(X, Y, Z), d(X), Answer = X-Y-Z", "1-1-2 2-1-2");
}
