//! The large programs in examples/ print the same under Andor and under SWI-Prolog.

use std::process::Command;

use crate::support::{STRATEGIES, Sandbox, andor, finish, installed, project};

fn check(name: &str, source: &str, arguments: &[&str]) {
    let expected = project(&format!("tests/examples/{name}.expected"));
    let expected = std::fs::read_to_string(expected).expect("the expected output");
    let prints_it = |command: &mut Command| {
        let run = finish(command.args(arguments).current_dir(project("")));
        assert_eq!((run.success(), run.stderr.as_str()), (expected.as_str(), ""), "{command:?}");
    };
    for strategy in STRATEGIES {
        prints_it(&mut andor(&["run", source, "--strategy", strategy, "--"]));
    }
    let sandbox = Sandbox::new();
    prints_it(&mut sandbox.build(&project(source), &[]));

    if installed("swipl") {
        // A script that takes arguments starts itself.
        let entry: &[&str] = if arguments.is_empty() { &["-g", "main", "-t", "halt"] } else { &[] };
        prints_it(Command::new("swipl").args(["-f", "none"]).args(entry).arg(source));
    }
}

#[test]
fn interpreter() {
    check("interpreter", "examples/interpreter.pl", &[]);
}

#[test]
fn planner() {
    check("planner", "examples/planner.pl", &[]);
}

#[test]
fn prose() {
    check("prose", "examples/prose/main.pl", &["examples/prose/sample.txt", "goal", "choice"]);
}
