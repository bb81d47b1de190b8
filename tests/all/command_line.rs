//! Entry rules, exit statuses and what a process says when it ends, built and through the JIT.

use crate::support::{ANDOR, Finished, Sandbox, andor, finish, run};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

/// Acts on its first argument, so that one executable serves many tests.
const ENDINGS: &str = "
main :- current_prolog_flag(argv, [_, Case|Rest]), case(Case, Rest).
case(arguments, Rest) :- writeq(Rest), nl.
case(fail, _) :- write(partial), fail.
case(halt, _) :- write(partial), catch(halt(7), _, true).
case(throw, _) :- throw(ball).
case(divide, _) :- average([], A), write(A).
case(typo, _) :- G = avrage([], _), call(G).
case(flood, _) :- open(kept, write, S), write(S, saved), repeat, write(line), nl, fail.
case(closed, _) :- open(data, write, S), write(stray), flush_output, write(S, own), close(S).
case(short, _) :- write(line), nl.
case(unclosed, _) :- open('/dev/full', write, S), write(S, line), halt.
average(Xs, A) :- sum_list(Xs, S), length(Xs, N), A is S // N.
";

#[test]
fn a_process_ends_alike_built_and_run() {
    let sandbox = Sandbox::new();
    sandbox.build(&sandbox.write("endings.pl", ENDINGS), &[]);
    for start in ["./program", "\"$ANDOR\" run endings.pl --"] {
        let shell = |rest: &str| -> Finished {
            let mut shell = Command::new("bash");
            shell.args(["-o", "pipefail", "-c", &format!("{start} {rest}")]);
            finish(shell.env("ANDOR", ANDOR).current_dir(sandbox.root()))
        };
        for (rest, status, stdout, stderr) in [
            ("arguments -g 'a b' é", 0, "['-g','a b',é]\n", ""),
            ("arguments $'\\xff'", 2, "", "argument 2 is not valid UTF-8"),
            ("fail", 1, "partial", "goal failed"),
            ("halt", 7, "partial", ""),
            ("throw", 2, "", "uncaught exception: ball"),
            ("divide", 2, "", "division by zero\n  = note: the goal is in a clause of average/2"),
            ("typo", 2, "", "unknown procedure avrage/2\n  = help: did you mean average/2?"),
            ("flood | head -1", 141, "line\n", ""),
            ("closed >&- && cat data", 0, "own", ""),
            ("short > /dev/full", 2, "", "standard output: No space left on device"),
            ("unclosed", 2, "", "/dev/full: No space left on device"),
        ] {
            let finished = shell(rest);
            assert_eq!(finished.exited(status).stdout, stdout, "{start} {rest}");
            let is_right =
                finished.stderr.contains(stderr) && finished.stderr.is_empty() == stderr.is_empty();
            assert!(is_right, "{start} {rest}: {}", finished.stderr);
        }
        assert_eq!(std::fs::read_to_string(sandbox.path("kept")).unwrap(), "saved");
        std::fs::remove_file(sandbox.path("kept")).unwrap();
    }
}

#[test]
fn initialization_goals_run_and_then_the_goal_or_else_main() {
    let plain = "main :- write(main).\nother :- write(other).\n";
    let initialized = format!(":- initialization(write(first)).\n{plain}");
    assert_eq!(run(plain, &[]).success(), "main");
    assert_eq!(run(plain, &["-g", "other"]).success(), "other");
    assert_eq!(run(&initialized, &[]).success(), "first");
    assert_eq!(run(&initialized, &["-g", "other."]).success(), "firstother");
    assert_eq!(crate::support::run_built(&initialized, &["-g", "other"]).success(), "firstother");
    assert_eq!(finish(&mut andor(&["run", "-g", "write(alone)"])).success(), "alone");
    assert!(run("other.\n", &[]).exited(2).stderr.contains("no main/0"));
    assert!(run(plain, &["-g", "other("]).exited(2).stderr.contains("--goal:1:"));
}

#[test]
fn stats_go_to_standard_error() {
    for finished in crate::support::run_both_ways(
        "main :- member(X, [1,2,3]), X > 2, write(X).\n",
        &["--stats", "--strategy", "prolog"],
    ) {
        assert_eq!(finished.success(), "3");
        assert_eq!(finished.stderr.split_whitespace().take(2).collect::<Vec<_>>(), ["splits:", "2"]);
    }
}

#[test]
fn a_script_gets_its_arguments() {
    let sandbox = Sandbox::new();
    let text = format!("#!{ANDOR} run\nmain :- current_prolog_flag(argv, [_|Rest]), writeq(Rest).\n");
    let script = sandbox.write("script", text);
    std::fs::set_permissions(&script, PermissionsExt::from_mode(0o755)).unwrap();
    // As the kernel would start it.
    assert_eq!(
        finish(&mut sandbox.andor(&["run", "./script", "a.pl", "--help"])).success(),
        "['a.pl','--help']"
    );
}

#[test]
fn mistakes_on_the_command_line_are_explained() {
    let sandbox = Sandbox::new();
    for (arguments, complaint) in [
        (&["run", "missing.pl"][..], "cannot read missing.pl: No such file"),
        (&["run", "a.pl", "input.txt"], "arguments go after --"),
        (&["check", "."], "it is a directory"),
        (&["biuld", "a.pl"], "did you mean `andor build`?"),
        (&["run", "a.pl", "--strategy", "fast"], "auto, eam, prolog"),
        (&["run", "a.pl", "--memory-limit", "lots"], "such as 500M"),
        (&["build", "-g", "true"], "name it with -o"),
    ] {
        let finished = finish(&mut sandbox.andor(arguments));
        assert!(
            finished.exited(2).stderr.contains(complaint) && finished.stdout.is_empty(),
            "{}",
            finished.stderr
        );
    }
}

#[test]
fn help_version_and_completions() {
    assert_eq!(
        finish(&mut andor(&["--version"])).success(),
        format!("andor {}\n", env!("CARGO_PKG_VERSION"))
    );
    for command in ["run", "build", "check", "explain", "completions"] {
        assert!(
            finish(&mut andor(&[command, "--help"]))
                .success()
                .contains(&format!("Examples:\n  andor {command}"))
        );
    }
    let script = finish(&mut andor(&["completions", "bash"])).success().to_owned();
    let ask =
        "COMP_WORDS=(andor build --em); COMP_CWORD=2; _andor andor --em build; echo \"${COMPREPLY[@]}\"";
    assert_eq!(finish(Command::new("bash").args(["-c", &format!("{script}\n{ask}")])).success(), "--emit\n");
}

#[test]
fn an_error_that_the_other_dialect_would_not_raise_says_so() {
    for program in ["main :- N is 82 / 2, _ is N mod 2.", "main :- atomic_list_concat([a,b], \", \", _)."] {
        assert!(run(program, &[]).exited(2).stderr.contains("--dialect swi"), "{program}");
        run(program, &["--dialect", "swi"]).exited(0);
    }
}

#[test]
fn a_report_comes_after_the_output_before_it() {
    let sandbox = Sandbox::new();
    sandbox.write("late.pl", ":- initialization((write(first), throw(second))).");
    let mut shell = Command::new("bash");
    shell.args(["-c", "\"$ANDOR\" run late.pl 2>&1"]).env("ANDOR", ANDOR).current_dir(sandbox.root());
    assert!(finish(&mut shell).exited(2).stdout.starts_with("first"));
}
