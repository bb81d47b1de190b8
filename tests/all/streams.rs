//! Reading and writing at the edges: huge terms, files as people save them, and output that cannot be written.

use crate::support::{Finished, Sandbox, finish, finish_with_input};
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

/// A program in a directory of its own, whose `main/0` calls the goal that its first argument names.
struct Program(Sandbox);

impl Program {
    fn new(text: &str) -> Program {
        let sandbox = Sandbox::new();
        let main = "main :- current_prolog_flag(argv, [_, Goal]), call(Goal).\n";
        sandbox.build(&sandbox.write("program.pl", format!("{text}\n{main}")), &[]);
        Program(sandbox)
    }

    /// The commands that run `goal` through the JIT and built.
    fn commands(&self, goal: &str) -> [Command; 2] {
        let mut built = Command::new(self.0.path("program"));
        built.arg(goal).current_dir(self.0.root());
        [self.0.andor(&["run", "program.pl", "--", goal]), built]
    }

    fn run(&self, goal: &str) -> [Finished; 2] {
        self.commands(goal).map(|mut command| finish(&mut command))
    }

    #[track_caller]
    fn prints(&self, goal: &str, expected: &str) {
        self.run(goal).iter().for_each(|run| assert_eq!(run.success(), expected, "{goal}"));
    }
}

#[test]
fn a_million_levels_are_read_and_written() {
    const LEVELS: usize = 1_000_000;
    let program = Program::new(
        "copy :- open(deep, read, In), repeat, read(In, T), ( T == end_of_file -> ! ; writeq(T), write('.\\n'), fail ).
         clause :- open(deep, read, In), read(In, T), portray_clause((a :- T)).
         unclosed :- open(deep, read, In), catch(read(In, _), error(syntax_error(_), _), read(In, T)), write(T).",
    );
    let nested = |open: &str, close: &str| format!("{}a{}.\n", open.repeat(LEVELS), close.repeat(LEVELS));
    let shapes = [
        ("f(", ",b)"),
        ("f(b,", ")"),
        ("[", "]"),
        ("{", "}"),
        ("a^", ""),
        ("", "+a"),
        ("(", "^a)^a"),
        ("-[", "]"),
    ];
    let text: String = shapes.iter().map(|(open, close)| nested(open, close)).collect();
    program.0.write("deep", &text);
    assert!(program.run("copy").iter().all(|run| run.success() == text), "the copy differs");

    program.0.write("deep", nested("\\+", "").replace("+\\", "+ \\"));
    let expected = format!("a :-\n    {}", nested("\\+ ", ""));
    assert!(program.run("clause").iter().all(|run| run.success() == expected), "the clause differs");

    program.0.write("deep", nested("f([(", "") + "next.");
    program.prints("unclosed", "next");
}

/// Each of these would take minutes if a search for a token's end started again and again.
#[test]
fn huge_tokens_are_read_in_linear_time() {
    let program = Program::new(
        "size(In) :- catch(( read(In, T), atom_length(T, N) ), error(syntax_error(_), _), N = error), writeln(N).
         sizes :- open(huge, read, In), size(In), size(In), size(In).",
    );
    let (unclosed, comment, quoted) =
        ("\\'".repeat(1_000_000), "a. b.\n".repeat(1_000_000), "a.\\\n".repeat(5_000_000));
    program.0.write("huge", format!("'{unclosed} .\n/* {comment} */ abc.\n'{quoted}'."));
    program.prints("sizes", "error\n3\n10000000\n");
}

#[test]
fn a_term_that_is_far_longer_as_text_meets_the_memory_limit() {
    let program = Program::new(
        "shared(0, a) :- !.
         shared(N, f(T, T)) :- M is N - 1, shared(M, T).
         refused(Goal) :- catch(Goal, error(resource_error(memory), _), write(refused)), nl.
         texts :-
             set_prolog_flag(memory_limit, 4000000), shared(100, T),
             refused(term_to_atom(T, _)), refused(format(atom(_), '~w', [T])),
             refused(with_output_to(atom(_), print(T))), refused(with_output_to(atom(_), portray_clause(T))),
             write_term(T, [max_depth(2)]).",
    );
    program.prints("texts", "refused\nrefused\nrefused\nrefused\nf(f(...,...),f(...,...))");
}

/// The ways in which editors save `text`, which has `\n` for each line break and ends with one.
fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (marked, windows) = (format!("\u{FEFF}{text}"), text.replace('\n', "\r\n"));
    vec![
        ("plain", text.into()),
        ("marked", marked.clone().into()),
        ("CRLF", windows.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line break", text.trim_end().into()),
        ("UTF-16 from Windows", utf16(&format!("\u{FEFF}{windows}"), u16::to_le_bytes)),
        ("UTF-16, big-endian", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
    ]
}

const SOURCE: &str = "#!/usr/bin/env andor
% A comment.
word('caf\\
é 😀').
main :- word(W), atom_length(W, N), print(W-N-0'é), nl. % The last line.
";

#[test]
fn source_files_read_the_same_however_they_are_saved() {
    let mut forms = saved_forms(SOURCE);
    forms.push(("Ctrl-Z", format!("{SOURCE}last.\x1A").into()));
    forms.push(("tabs", SOURCE.replace(", ", ",\t").into()));
    forms.push(("non-breaking spaces", SOURCE.replace(", ", ",\u{A0}").replace(". ", ".\u{A0}").into()));
    let sandbox = Sandbox::new();
    for (name, bytes) in forms {
        let path = sandbox.write("my programs/café.pl", bytes);
        assert_eq!(finish(sandbox.andor(&["run"]).arg(&path)).success(), "'café 😀'-6-233\n", "{name}");
        if name == "UTF-16 from Windows" {
            assert_eq!(finish(&mut sandbox.build(&path, &[])).success(), "'café 😀'-6-233\n");
        }
    }
}

#[test]
fn a_source_file_in_a_code_page_is_refused_unless_it_names_it() {
    let sandbox = Sandbox::new();
    let text = b"% Prices.\nmain :- write('\xE9 \x80').\n";
    sandbox.write("unnamed.pl", text);
    sandbox.write("named.pl", [b"% Andr\xE9\n:- encoding(windows_1252).\n".as_slice(), text].concat());
    for command in ["run", "build"] {
        let run = finish(&mut sandbox.andor(&[command, "unnamed.pl"]));
        let message = &run.exited(2).stderr;
        assert!(message.contains("unnamed.pl:2") && message.contains("Windows-1252"), "{message}");
    }
    assert_eq!(finish(&mut sandbox.andor(&["run", "named.pl"])).success(), "é €");
}

#[test]
fn curly_quotes_are_named() {
    for text in ["main :- write(‘a’).", "main :- write(“a”).", "main :- write('a’)."] {
        let run = crate::support::run(text, &[]);
        assert!(run.exited(2).stderr.contains("curly quote"), "{}", run.stderr);
    }
}

#[test]
fn data_reads_the_same_however_it_is_saved() {
    let program = Program::new(
        "lines(In) :- read_line_to_string(In, L), ( L == end_of_file -> true ; format('<~s>', [L]), lines(In) ).
         terms(In) :- read(In, T), ( T == end_of_file -> true ; writeq(T), terms(In) ).
         file :- open('da ta é', read, A), lines(A), open('da ta é', read, B), terms(B).
         input :- lines(user_input).",
    );
    let lines = "<a('é').><><b(1). % 😀>";
    for (name, bytes) in saved_forms("a('é').\n\nb(1). % 😀\n") {
        program.0.write("da ta é", &bytes);
        for run in program.run("file") {
            assert_eq!(run.success(), format!("{lines}a(é)b(1)"), "{name}");
        }
        for mut command in program.commands("input") {
            assert_eq!(finish_with_input(&mut command, &bytes).success(), lines, "{name}");
        }
    }
    program.0.write("da ta é", b"a.\n'\xE9'.\n");
    for run in program.run("file") {
        let message = &run.exited(2).stderr;
        assert!(message.contains("da ta é:2") && message.contains("Latin-1"), "{message}");
    }
}

#[test]
fn a_question_is_shown_before_its_answer_is_awaited() {
    let program = Program::new("ask :- write('first?\\n'), read(A), write(A), nl, read(B), write(B), nl.");
    for mut command in program.commands("ask") {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("a process");
        let mut input = child.stdin.take().expect("a pipe");
        let mut lines = BufReader::new(child.stdout.take().expect("a pipe")).lines().map_while(Result::ok);
        for (question, answer) in [("first?", "f(\n1).\n"), ("f(1)", "two.\r\n"), ("two", "")] {
            assert_eq!(lines.next().as_deref(), Some(question));
            input.write_all(answer.as_bytes()).expect("a reader");
        }
        assert!(child.wait().expect("a status").success());
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let program = Program::new("yes :- repeat, catch(writeln(y), _, true), fail.");
    for mut command in program.commands("yes") {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().expect("a process");
        let first = BufReader::new(child.stdout.take().expect("a pipe")).lines().next();
        assert_eq!(first.and_then(Result::ok).as_deref(), Some("y"));
        let output = child.wait_with_output().expect("a status");
        assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr)), (Some(141), "".into()));
    }
}

#[test]
fn a_full_disk_is_an_error() {
    let program = Program::new(
        "full(S) :- open('/dev/full', write, S), write(S, text).
         lost(Goal) :- catch(( Goal, write(missed) ), error(io_error(write, _), _), write(lost)), nl.
         caught :-
             full(A), lost(flush_output(A)), full(B), lost(close(B)), \\+ is_stream(B),
             full(C), lost(tab(C, 1000000)), close(C), full(D), close(D, [force(true)]).
         left_open :- full(_).
         halted :- full(_), halt.
         standard :- write(text).",
    );
    program.prints("caught", "lost\nlost\nlost\n");
    for run in program.run("left_open").iter().chain(&program.run("halted")) {
        assert!(run.exited(2).stderr.contains("/dev/full: No space left"), "{}", run.stderr);
    }
    for mut command in program.commands("standard") {
        let output =
            command.stdout(File::create("/dev/full").expect("a device")).output().expect("a process");
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && message.contains("standard output: No space left"),
            "{message}"
        );
    }
}

#[test]
fn closed_streams_are_reclaimed() {
    let program = Program::new(
        "churn(0) :- !, findall(S, stream_property(S, mode(_)), Open), length(Open, N), write(N).
         churn(N) :-
             open('program.pl', read, In, [alias(in)]), get_char(in, _), close(In),
             open_string(text, Text), close(Text), with_output_to(string(_), tab(1000)),
             M is N - 1, churn(M).
         churn :- churn(30000).",
    );
    for run in program.run("churn") {
        assert_eq!(run.success(), "3");
        assert!(run.peak_memory < 100 << 20, "{} bytes", run.peak_memory);
    }
}
