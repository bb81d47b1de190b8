//! Naive search programs give their answers within a bounded number of splits.

use std::path::Path;

use crate::support::{Sandbox, andor, finish, in_parallel, project};

/// Runs `goal` through the JIT, and gives what it printed and the splits that it took.
fn counted(source: &Path, goal: &str, strategy: &str) -> (String, u64) {
    let goal = format!("{goal}, statistics(splits, Splits), write(Splits)");
    let run = finish(andor(&["run", "--strategy", strategy, "-g", &goal]).arg(source));
    let (output, splits) = run.success().rsplit_once('\n').expect("a line before the count");
    (format!("{output}\n"), splits.parse().expect("a count of splits"))
}

/// Checks a program of benches/programs/search under each strategy, against its bound on splits.
fn check(name: &str, bounds: &[(&str, u64)]) {
    let source = project(&format!("benches/programs/search/{name}.pl"));
    let expected = std::fs::read_to_string(source.with_extension("expected")).expect("the expected output");
    for &(strategy, bound) in bounds {
        let (output, splits) = counted(&source, "main", strategy);
        assert_eq!(output, expected, "{name} under {strategy}");
        assert!(splits <= bound, "{name} took {splits} splits under {strategy}, and may take {bound}");
        let sandbox = Sandbox::new();
        assert_eq!(finish(&mut sandbox.build(&source, &["--strategy", strategy])).success(), expected);
    }
}

/// The bounds for a pure program, given the splits that the paper's control rule takes on it.
fn pure(model: u64) -> [(&'static str, u64); 2] {
    [("eam", model * 5 / 4 + 10), ("auto", model * 3 + 10)]
}

#[test]
fn queens() {
    check("queens", &pure(52_918));
}

/// The sampling of lower levels must not give up a search that prunes all the way down.
#[test]
fn more_queens_stay_in_the_tree() {
    let source = project("benches/programs/search/queens.pl");
    let [eam, auto] =
        ["eam", "auto"].map(|strategy| counted(&source, "queens(20, Rows), write(Rows), nl", strategy));
    assert_eq!(auto, eam);
}

#[test]
fn send_money() {
    check("send_money", &pure(11_394));
}

#[test]
fn scanner() {
    check("scanner", &pure(47));
}

#[test]
fn check_list() {
    check("check_list", &pure(0));
}

#[test]
fn ppuzzle() {
    check("ppuzzle", &pure(143_936));
}

#[test]
fn sudoku() {
    check("sudoku", &[("auto", 3 * 5_492)]);
}

#[test]
fn colouring() {
    check("colouring", &[("auto", 3 * 101)]);
}

#[test]
fn ancestor_finishes() {
    check("ancestor", &[("eam", 100), ("auto", 100), ("prolog", 100)]);
}

/// Each puzzle's `main/0` generates first and tests afterwards. tests/puzzles/by_hand has the same search,
/// interleaved, which runs depth first.
#[test]
fn naive_puzzles_take_at_most_ten_times_the_splits_of_a_search_by_hand() {
    let entries = std::fs::read_dir(project("tests/puzzles/by_hand")).expect("the puzzles");
    let puzzles: Vec<_> = entries.map(|entry| entry.expect("a readable entry").path()).collect();
    assert!(puzzles.len() >= 12);
    let faults = in_parallel(puzzles, |by_hand| {
        let name = by_hand.file_name().expect("a file");
        let places = ["examples", "tests/puzzles"].map(|directory| project(directory).join(name));
        let naive = places.iter().find(|path| path.exists()).expect("a naive version");
        let answer = project("tests/puzzles").join(name).with_extension("expected");
        let expected = std::fs::read_to_string(answer).expect("the expected output");

        let (output, least) = counted(&by_hand, "main", "prolog");
        assert_eq!(output, expected, "{}", by_hand.display());
        let (output, splits) = counted(naive, "main", "auto");
        assert_eq!(output, expected, "{}", naive.display());
        println!("{}: {splits} splits, and {least} by hand", name.display());
        (splits > 10 * least).then(|| name.display().to_string())
    });
    assert_eq!(faults.into_iter().flatten().collect::<Vec<_>>(), [""; 0], "these take too many splits");
}
