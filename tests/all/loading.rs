//! Loading, where a behaviour test cannot look: diagnostics, exit statuses, and what happens at build time.

use std::path::Path;

use crate::support::{Sandbox, andor, finish, project, run, run_both_ways};

/// Asserts that a program is refused before any of it runs, with each of `messages`.
#[track_caller]
fn refused(sandbox: &Sandbox, program: &str, messages: &[&str]) {
    sandbox.write("program.pl", format!("{program}\n:- write(ran).\n"));
    let finished = finish(&mut sandbox.andor(&["run", "program.pl"]));
    assert_eq!(finished.exited(2).stdout, "");
    for message in messages {
        assert!(finished.stderr.contains(message), "no `{message}` in:\n{}", finished.stderr);
    }
}

#[test]
fn what_andor_lacks_is_named() {
    let program = ":- table path/2.\n:- use_module(library(clpfd)).\n:- use_module(library(http/json)).\n\
                   :- use_foreign_library(zlib).\n:- ensure_loaded(absent).";
    let messages = ["tabling", "no library(clpfd)", "no library(http/json)", "foreign predicates", "absent"];
    refused(&Sandbox::new(), program, &messages);
}

#[test]
fn an_unknown_directive_is_named() {
    let finished = run(":- flavour(mint).\nmain :- write(ran).", &[]);
    assert_eq!(finished.exited(2).stdout, "");
    assert!(finished.stderr.contains("flavour/1") && finished.stderr.contains("program.pl:1:1"));
}

#[test]
fn every_bad_clause_and_declaration_is_reported_with_its_place() {
    let lines = [
        "write(_).",
        "a, b.",
        "3.",
        "X :- X.",
        "p :- q, 3.",
        "g --> 3.",
        ":- dynamic(p).",
        ":- dynamic(atom/1).",
        ":- meta_predicate(m(goal)).",
        ":- op(1201, xfx, high).",
        ":- initialization(true, never).",
        ":- else.",
        ":- endif.",
        ":- include(program).",
        ":- if(true).",
    ];
    let places: Vec<String> = (1..=lines.len()).map(|line| format!("program.pl:{line}:1")).collect();
    let mut messages: Vec<&str> = places.iter().map(String::as_str).collect();
    messages.extend(["cannot redefine the built-in predicate write/1", "includes itself", "15 errors"]);
    refused(&Sandbox::new(), &lines.join("\n"), &messages);
}

#[test]
fn faults_of_modules_are_reported() {
    let sandbox = Sandbox::new();
    sandbox.write("a.pl", ":- module(a, [p/0, absent/0]).\np.");
    sandbox.write("b.pl", ":- module(b, [p/0]).\np.");
    sandbox.write("c.pl", ":- module(a, []).");
    sandbox.write("d.pl", "p.\n:- module(d, []).");
    let program = ":- use_module(a).\n:- use_module(b).\n:- use_module(c).\n:- use_module(b, [q/1]).\n\
                   :- ensure_loaded(d).";
    let messages = [
        "absent/0 is exported but not defined",
        "b:p/0",
        "already defined",
        "q/1",
        "before a file's first clause",
    ];
    refused(&sandbox, program, &messages);
}

#[test]
fn an_expansion_that_raises_or_never_ends_is_an_error() {
    let program =
        "term_expansion(bad, _) :- throw(oops).\ngoal_expansion(grow(X), grow(s(X))).\nbad.\np :- grow(0).";
    refused(&Sandbox::new(), program, &["oops", "program.pl:3:1", "program.pl:4:1"]);
}

#[test]
fn warnings_do_not_stop_a_program() {
    let finished = run("p(1).\nq(Lonely).\np(2).\n:- fail.\nmain :- forall(p(X), write(X)).", &[]);
    assert_eq!(finished.success(), "12");
    for message in ["singleton variable Lonely", "p/1 are not together", "this directive failed"] {
        assert!(finished.stderr.contains(message), "no `{message}` in:\n{}", finished.stderr);
    }
}

#[test]
fn building_runs_expansions_and_nothing_else() {
    let sandbox = Sandbox::new();
    let program = "term_expansion(stamp, stamped) :- write(expanding).\nstamp.\n\
                   :- open(trace, write, S), close(S), write(directive).\n\
                   :- initialization((stamped, write(' initialized'), halt(7))).";
    sandbox.write("program.pl", program);
    let build = finish(&mut sandbox.andor(&["build", "program.pl"]));
    assert_eq!((build.success(), build.stderr.as_str()), ("", "expanding"));
    assert!(!sandbox.path("trace").exists());
    let built = finish(std::process::Command::new(sandbox.path("program")).current_dir(sandbox.root()));
    assert!(sandbox.path("trace").exists());
    for finished in [built, finish(&mut sandbox.andor(&["run", "program.pl"]))] {
        assert_eq!(finished.exited(7).stdout, "directive initialized");
    }
}

#[test]
fn a_script_runs_its_main_goal_last() {
    let header = "#!/usr/bin/env andor\n:- initialization(main, main).\n:- initialization(write(first)).\n";
    for (main, status, output) in [
        ("main :- write(last).", 0, "firstlast"),
        ("main(Arguments) :- writeq(Arguments).", 0, "first[a,'b c']"),
        ("main :- fail.", 1, "first"),
        ("main :- throw(oops).", 2, "first"),
    ] {
        assert_eq!(run(format!("{header}{main}"), &["--", "a", "b c"]).exited(status).stdout, output);
    }
}

#[test]
fn files_are_found_beside_the_one_that_names_them_and_loaded_once() {
    let sandbox = Sandbox::new();
    sandbox.write("é dir/main.pl", ":- use_module(lib/even).\nmain :- even(4), write(even).");
    let even = ":- module(even, [even/1]).\n:- use_module(odd).\n:- write(loaded).\n\
                even(0).\neven(N) :- N > 0, M is N - 1, odd(M).";
    sandbox.write("é dir/lib/even.pl", even);
    let odd = ":- module(odd, [odd/1]).\n:- use_module(even).\nodd(N) :- N > 0, M is N - 1, even(M).";
    sandbox.write("é dir/lib/odd.pl", odd);
    let finished = finish(&mut sandbox.andor(&["run", "é dir/main.pl", "é dir/lib/even.pl"]));
    assert_eq!((finished.success(), finished.stderr.as_str()), ("loadedeven", ""));
}

#[test]
fn an_executable_carries_its_operators_flags_and_dynamic_clauses() {
    let program = r#"
        :- op(700, xfx, likes).
        :- set_prolog_flag(double_quotes, atom).
        :- dynamic(fact/1).
        fact(1). fact(2).
        main :-
            retract(fact(1)), asserta(fact(0)), assertz(fact(3)), forall(fact(X), write(X)),
            term_to_atom(Term, 'a likes "b"'), writeq(Term),
            atom_concat(sum, '_list', Name), call(Name, [1,2], Sum), write(Sum).
    "#;
    for finished in run_both_ways(program, &[]) {
        assert_eq!(finished.success(), "023a likes b3");
    }
}

#[test]
fn an_executable_consults_a_file_again() {
    let program = r"
        load(Value) :-
            open('data.pl', write, S), format(S, ':- dynamic(seen/1).~nvalue(X) :- other(X).~nother(~w).~n', [Value]),
            close(S), consult(data).

        :- dynamic(seen/1).
        seen_now(X) :- value(X), assertz(seen(X)).

        main :- load(1), seen_now(A), load(2), seen_now(B), findall(X, seen(X), Xs), write(A-B-Xs).
    ";
    for finished in run_both_ways(program, &[]) {
        assert_eq!(finished.success(), "1-2-[1,2]");
    }
}

#[test]
fn gnu_prologs_examples_load_unchanged() {
    let examples = Path::new("/usr/share/doc/gprolog-doc/examples/ExamplesPl");
    let Ok(names) = std::fs::read_to_string(examples.join("PROGS")) else {
        return eprintln!("gprolog-doc is not installed, so its programs were not loaded");
    };
    let sandbox = Sandbox::new();
    let copy = |from: &Path, name: &str| sandbox.write(name, std::fs::read(from).expect("a readable file"));
    copy(&examples.join("common.pl"), "common.pl");
    copy(&project("benches/programs/gprolog/hook.pl"), "hook.pl");
    sandbox.write("count.pl", "count(1).");
    let names: Vec<&str> = names.split_whitespace().filter(|name| !name.starts_with('#')).collect();
    assert_eq!(names.len(), 16);
    for name in names.into_iter().map(|name| format!("{name}.pl")) {
        let finished = finish(andor(&["check"]).arg(copy(&examples.join(&name), &name)));
        assert!(!finished.exited(0).stderr.contains("error"), "{}", finished.stderr);
    }
}
