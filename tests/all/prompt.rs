//! The prompt, at a terminal and with piped input.

use crate::support::{Finished, Sandbox, Terminal, andor, finish_with_input};

const CONTROL_C: &str = "\x03";
const CONTROL_D: &str = "\x04";
const UP: &str = "\x1b[A";

fn session(sandbox: &Sandbox, files: &[&str]) -> Terminal {
    let mut command = sandbox.andor(files);
    command.env("XDG_STATE_HOME", sandbox.path("state")).env("NO_COLOR", "1");
    Terminal::start(command)
}

#[track_caller]
fn ask(terminal: &mut Terminal, keys: &str, answer: &str) -> String {
    terminal.expect("?- ");
    terminal.type_in(keys);
    terminal.expect(answer)
}

fn piped(program: &str, queries: &str) -> Finished {
    let sandbox = Sandbox::new();
    sandbox.write("program.pl", program);
    finish_with_input(&mut sandbox.andor(&["program.pl"]), queries)
}

#[test]
fn answers_come_one_at_a_time_and_the_last_asks_nothing() {
    let sandbox = Sandbox::new();
    let mut terminal = session(&sandbox, &[]);
    ask(&mut terminal, "member(X, [a,b,c]).\r", "X = a ");
    terminal.type_in(";");
    assert_eq!(terminal.expect("X = b "), ";\n");
    terminal.type_in("q");
    terminal.expect("type ; for another answer");
    terminal.type_in(" ");
    terminal.expect(";\nX = c.\n");
    ask(&mut terminal, "member(d, [a]).\r", "false.\n");
    ask(&mut terminal, CONTROL_D, "\n");
    assert_eq!(terminal.exit_status(), Some(0));
}

#[test]
fn stopping_looks_for_no_further_answer() {
    let sandbox = Sandbox::new();
    let mut terminal = session(&sandbox, &[]);
    for key in ["\r", ".", CONTROL_C] {
        ask(&mut terminal, "X = 1 ; halt(9).\r", "\nX = 1 ");
        terminal.type_in(key);
        assert_eq!(terminal.expect("\n"), ".");
    }
    ask(&mut terminal, "halt(3).\r", "\n");
    assert_eq!(terminal.exit_status(), Some(3));
}

#[test]
fn control_c_stops_any_loop() {
    let sandbox = Sandbox::new();
    sandbox.write("loops.pl", "spin :- spin.\ncount(N) :- M is N + 1, count(M).\nagain.\nagain :- again.\n");
    let mut terminal = session(&sandbox, &["loops.pl"]);
    let cyclic = "L = [a|L], member(b, L)";
    for goal in [
        "spin",
        "count(0)",
        "again, fail",
        "repeat, fail",
        "catch(spin, _, true)",
        cyclic,
        "read(_)",
        "sleep(999)",
    ] {
        ask(&mut terminal, &format!("X is 6 * 7, print(X), nl, {goal}.\r"), "42\n");
        std::thread::sleep(std::time::Duration::from_millis(50));
        terminal.type_in(CONTROL_C);
        terminal.expect("interrupted\n");
    }
    ask(&mut terminal, "half(typed,\r", "|  ");
    terminal.type_in(CONTROL_C);
    ask(&mut terminal, "X is 1 + 1.\r", "X = 2.\n");
}

#[test]
fn reloading_replaces_clauses_and_what_was_compiled_from_them() {
    let sandbox = Sandbox::new();
    sandbox.write("caller.pl", "twice(Y) :- base(X), Y is 2 * X.\n");
    sandbox.write("base.pl", "base(X) :- X = 1.\nold.\n");
    let mut terminal = session(&sandbox, &["caller.pl", "base.pl"]);
    ask(&mut terminal, "twice(Y).\r", "Y = 2.\n");

    let changed =
        std::fs::File::open(sandbox.write("base.pl", "base(X) :- write(effect), nl, X = 5.\n")).unwrap();
    changed.set_modified(std::time::SystemTime::UNIX_EPOCH).unwrap();
    ask(&mut terminal, "make.\r", "true.\n");
    ask(&mut terminal, "twice(Y).\r", "effect\nY = 10.\n");
    ask(&mut terminal, "old.\r", "unknown procedure old/0");

    sandbox.write("base.pl", "base(7).\n");
    ask(&mut terminal, "[base].\r", "true.\n");
    ask(&mut terminal, "twice(Y).\r", "Y = 14.\n");
}

#[test]
fn a_syntax_error_is_marked_and_the_prompt_goes_on() {
    let sandbox = Sandbox::new();
    let mut terminal = session(&sandbox, &[]);
    ask(&mut terminal, "foo(a b).\r", "error: syntax error");
    terminal.expect("1 | foo(a b).\n  |       ^\n");
    ask(&mut terminal, "X = 'open.\r", "is not closed");
    ask(&mut terminal, "X = f(a,\r", "|  ");
    terminal.type_in("b).\r");
    terminal.expect("X = f(a, b).\n");
}

#[test]
fn clauses_can_be_typed() {
    let sandbox = Sandbox::new();
    let mut terminal = session(&sandbox, &[]);
    ask(&mut terminal, "[user].\r", "|: ");
    terminal.type_in(&format!("double(X, Y) :- Y is 2 * X.\r{CONTROL_D}"));
    terminal.expect("true.\n");
    ask(&mut terminal, "double(4, Y).\r", "Y = 8.\n");
    for (goal, line, answer) in
        [("read(X).\r", "a. rest\r", "X = a.\n"), ("get_char(X).\r", "b\r", "X = b.\n")]
    {
        ask(&mut terminal, goal, "|: ");
        terminal.type_in(line);
        terminal.expect(answer);
    }
}

#[test]
fn names_are_completed_and_history_outlasts_the_session() {
    let sandbox = Sandbox::new();
    sandbox.write("zoology.pl", "zebra_stripes(26).\n");
    let mut terminal = session(&sandbox, &[]);
    ask(&mut terminal, "[zool\t].\r", "true.\n");
    ask(&mut terminal, "zebra_s\t(N).\r", "N = 26.\n");
    ask(&mut terminal, "atom_le\t(abc, N).\r", "N = 3.\n");
    ask(&mut terminal, CONTROL_D, "\n");
    assert_eq!(terminal.exit_status(), Some(0));
    ask(&mut session(&sandbox, &[]), &format!("{UP}\r"), "N = 3.\n");
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.pl", "a(X) :- b c.\n");
    let shown = |no_colour| {
        let mut command = sandbox.andor(&["check", "bad.pl"]);
        command.env("NO_COLOR", no_colour);
        Terminal::start(command).expect("^")
    };
    assert!(shown("").contains('\x1b'));
    assert!(!shown("1").contains('\x1b'));
}

#[test]
fn piped_input_gets_every_answer() {
    let cases = [
        ("p(X).", "X = 1 ;\nX = 2.\n"),
        ("p(3).", "false.\n"),
        ("p(1). ?- p(2).", "true.\ntrue.\n"),
        ("% a comment. \nX = /* and. \n another */ 'a b'.", "X = 'a b'.\n"),
        ("X = Y, Z = f(_, Y, _Hidden), _Also = 1.", "X = Y,\nZ = f(_A, Y, _Hidden).\n"),
        ("X = (a :- b), Y = (-), Z = '$VAR'(1), W = # .", "X = (a:-b),\nY = (-),\nZ = '$VAR'(1),\nW = # .\n"),
        ("dif(X, a), freeze(Y, p(Y)).", "dif(X, a),\nfreeze(Y, p(Y)).\n"),
        ("X = f(X).", "X = f(X).\n"),
        ("write(open).", "open\ntrue.\n"),
        ("read(X).\nshared(input).", "X = shared(input).\n"),
        ("[user].\nq(7).\nend_of_file.\nq(X).", "true.\nX = 7.\n"),
        ("between(1, 9, X), X * X > 10, !.", "X = 4.\n"),
        ("op(200, xfy, of).\nX = a of b.", "true.\nX = a of b.\n"),
    ];
    let (queries, answers): (Vec<&str>, Vec<&str>) = cases.into_iter().unzip();
    let finished = piped("p(1).\np(2).\n", &queries.join("\n"));
    assert_eq!(finished.success(), answers.concat());
    assert_eq!(finished.stderr, "");
}

#[test]
fn errors_go_to_standard_error_and_the_session_goes_on() {
    let finished = piped(
        "half(X, Y) :- Y is X / 0.\nbroken(.\n",
        "half(1, Y).\nhalve(1, Y).\na :- b.\n1.\ntrue.\nX = 1",
    );
    assert_eq!(finished.success(), "true.\n");
    for part in [
        "program.pl:2:8",
        "division by zero",
        "in a clause of half/2",
        "did you mean half/2?",
        "type `[user].` to enter clauses",
        "expected a goal, but found the integer 1",
        "has no full stop",
    ] {
        assert!(finished.stderr.contains(part), "no {part:?} in {}", finished.stderr);
    }
}

#[test]
fn a_piped_line_that_is_not_text_is_refused() {
    let finished = finish_with_input(&mut andor(&[]), b"X = 'caf\xe9'.\nX = 1.\n");
    assert_eq!(finished.success(), "X = 1.\n");
    assert!(finished.stderr.contains("standard input:1: the byte 0xE9 is not UTF-8"), "{}", finished.stderr);
}

#[test]
fn help_listing_and_time() {
    let finished = piped(
        "p(X) :- member(X, [1]).\n",
        "help(atom_length/2).\nhelp(last).\nlisting(p/1).\ntime(p(1)).\nhelp(apend).\n",
    );
    for part in ["atom_length(+Atom, ?Length)", "library(lists)", "p(A) :-\n    member(A, [1]).\n"] {
        assert!(finished.success().contains(part), "no {part:?} in {}", finished.stdout);
    }
    assert!(
        finished.stderr.contains(" splits, ") && finished.stderr.contains("append/"),
        "{}",
        finished.stderr
    );
}

#[test]
fn a_file_with_a_main_goal_is_a_script() {
    assert_eq!(
        piped(":- initialization(main, main).\nmain :- write(ran), nl.\n", "halt(5).\n").success(),
        "ran\n"
    );
}
