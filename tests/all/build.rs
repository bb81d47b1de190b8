//! `andor build`, and the executables that it writes.

use crate::support::{ANDOR, Sandbox, Status, finish};
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

const HELLO: &str = "main :- append([hello], [world], Words), print(Words), nl.\n";

fn sandbox_with(program: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("hello.pl", program);
    sandbox
}

fn names(sandbox: &Sandbox, directory: &str) -> Vec<String> {
    let entries = fs::read_dir(sandbox.path(directory)).unwrap();
    let mut names: Vec<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn an_executable_needs_neither_its_source_nor_the_compiler() {
    let sandbox = sandbox_with(HELLO);
    fs::hard_link(ANDOR, sandbox.path("andor"))
        .or_else(|_| fs::copy(ANDOR, sandbox.path("andor")).map(drop))
        .unwrap();
    let built = finish(Command::new("./andor").args(["build", "hello.pl"]).current_dir(sandbox.root()));
    assert_eq!((built.success(), built.stderr.as_str()), ("", ""));
    fs::remove_file(sandbox.path("andor")).unwrap();
    fs::remove_file(sandbox.path("hello.pl")).unwrap();
    assert_eq!(
        finish(Command::new(sandbox.path("hello")).env_clear().current_dir("/")).success(),
        "[hello,world]\n"
    );

    let dynamic = finish(Command::new("readelf").arg("-d").arg(sandbox.path("hello")));
    for needed in dynamic.success().lines().filter(|line| line.contains("(NEEDED)")) {
        assert!(
            ["[libc.", "[libm.", "[libpthread.", "[libdl.", "[ld-linux"].iter().any(|c| needed.contains(c)),
            "{needed}"
        );
    }
}

#[test]
fn building_never_runs_the_program() {
    let sandbox =
        sandbox_with(":- open(made, write, S), close(S), write(directive), nl.\nmain :- write(main), nl.\n");
    let mut program = sandbox.build(&sandbox.path("hello.pl"), &[]);
    assert!(!sandbox.path("made").exists());
    assert_eq!(finish(&mut program).success(), "directive\nmain\n");
    assert!(sandbox.path("made").exists());
}

#[test]
fn a_source_file_is_never_overwritten() {
    let sandbox = sandbox_with(":- include(part).\n");
    sandbox.write("part", HELLO);
    sandbox.write("other.pl", HELLO);
    symlink("hello.pl", sandbox.path("link")).unwrap();
    fs::hard_link(sandbox.path("hello.pl"), sandbox.path("twin")).unwrap();
    for output in ["hello.pl", "./hello.pl", "link", "twin", "part", "other.pl"] {
        for emit in [&[][..], &["--emit", "ir"]] {
            let refused = finish(sandbox.andor(&["build", "hello.pl", "-o", output]).args(emit));
            assert!(
                refused.exited(2).stderr.contains("refusing to overwrite the source file"),
                "{}",
                refused.stderr
            );
        }
    }
    finish(&mut sandbox.andor(&["build", "part"])).exited(2);
    for name in ["part", "other.pl"] {
        assert_eq!(fs::read_to_string(sandbox.path(name)).unwrap(), HELLO);
    }
    assert_eq!(fs::read_to_string(sandbox.path("hello.pl")).unwrap(), ":- include(part).\n");
}

#[test]
fn a_failed_or_interrupted_build_leaves_the_previous_executable() {
    let sandbox = sandbox_with(HELLO);
    sandbox.write("hello", "previous");
    sandbox.write("bad.pl", "main :- a b.\nother(.\n");
    fs::create_dir(sandbox.path("scratch")).unwrap();
    // Each stands in for the linker, whose parent is the `andor` under test.
    sandbox.write("failing", "echo no room >&2; exit 1\n");
    sandbox.write("interrupted", "kill -INT $PPID; exit 1\n");
    let before = names(&sandbox, "");
    let build = |source, linker| {
        finish(
            sandbox
                .andor(&["build", source, "-o", "hello"])
                .env("CC", linker)
                .env("TMPDIR", sandbox.path("scratch")),
        )
    };
    let errors = build("bad.pl", "cc").exited(2).stderr.clone();
    assert!(errors.contains("bad.pl:1:11") && errors.contains("bad.pl:2:7"), "{errors}");
    assert!(build("hello.pl", "sh failing").exited(2).stderr.contains("no room"));
    assert_eq!(build("hello.pl", "sh interrupted").status, Status::Signalled(libc::SIGINT));
    assert_eq!(fs::read_to_string(sandbox.path("hello")).unwrap(), "previous");
    assert_eq!((names(&sandbox, ""), names(&sandbox, "scratch")), (before, vec![]));
}

#[test]
fn without_a_c_compiler_build_says_what_to_install_and_run_works() {
    let sandbox = sandbox_with(HELLO);
    let bare =
        |command| finish(sandbox.andor(&[command, "hello.pl"]).env("PATH", sandbox.root()).env_remove("CC"));
    assert!(bare("build").exited(2).stderr.contains("apt install gcc"));
    assert_eq!(bare("run").success(), "[hello,world]\n");
}

#[test]
fn an_output_that_cannot_be_written_is_named() {
    let sandbox = sandbox_with(HELLO);
    for (output, complaint) in [
        (".", "which is a directory"),
        ("missing/hello.o", "cannot write missing/hello.o"),
        ("/dev/full", "No space left"),
    ] {
        let refused = finish(&mut sandbox.andor(&["build", "hello.pl", "--emit", "obj", "-o", output]));
        assert!(refused.exited(2).stderr.contains(complaint), "{}", refused.stderr);
    }
}

#[test]
fn each_listing_shows_the_predicates() {
    let sandbox = sandbox_with("main :- next(1, _).\nnext(X, Y) :- Y is X + 1.\n");
    let listings =
        ["ir", "clif", "asm"].map(|form| finish(&mut sandbox.andor(&["build", "hello.pl", "--emit", form])));
    for (listing, mark) in listings.iter().zip(["main/0", "block0", "%rax"]) {
        assert!(listing.success().contains("next/2") && listing.stdout.contains(mark), "{}", listing.stdout);
    }
    finish(&mut sandbox.andor(&["build", "hello.pl", "--emit", "ir", "-o", "listing"])).exited(0);
    assert_eq!(fs::read_to_string(sandbox.path("listing")).unwrap(), listings[0].stdout);
    assert_eq!(names(&sandbox, ""), ["hello.pl", "listing"]);
}

#[test]
fn a_misspelt_goal_gets_a_warning() {
    let sandbox = sandbox_with(HELLO);
    let warnings = |goal| {
        finish(&mut sandbox.andor(&["build", "hello.pl", "--emit", "obj", "-g", goal]))
            .exited(0)
            .stderr
            .clone()
    };
    assert!(warnings("mian").contains("mian/0, which is not defined\n  = help: did you mean main/0?"));
    assert_eq!(warnings("main, halt") + &warnings("user:main"), "");
}

#[test]
fn an_object_file_has_a_symbol_for_each_predicate() {
    let sandbox = sandbox_with(HELLO);
    finish(&mut sandbox.andor(&["build", "hello.pl", "--emit", "obj"])).exited(0);
    assert!(fs::read(sandbox.path("hello.o")).unwrap().starts_with(b"\x7fELF"));
    let symbols = finish(Command::new("readelf").arg("-sW").arg(sandbox.path("hello.o")));
    for name in [" main/0", " lists:append/3"] {
        assert!(
            symbols.success().lines().any(|line| line.contains(" FUNC ") && line.ends_with(name)),
            "{}",
            symbols.stdout
        );
    }
    assert_eq!(fs::metadata(sandbox.path("hello.o")).unwrap().permissions().mode() & 0o111, 0);
}

#[test]
fn clauses_that_begin_with_unrelated_comparisons_share_their_selectors() {
    let clause = |n: usize| format!("move(s(A,B,C), {n}, s(B,C,A)) :- {} > {n}.\n", ["A", "B", "C"][n % 3]);
    let sandbox = Sandbox::new();
    let main = "main :- findall(N, move(s(9,2,4), N, _), Ns), write(Ns).";
    let source = sandbox.write("moves.pl", (0..9).map(clause).collect::<String>() + main);
    finish(sandbox.andor(&["build", "--emit", "ir", "-o", "moves.ir"]).arg(&source)).exited(0);
    let listing = std::fs::read_to_string(sandbox.path("moves.ir")).expect("a listing");
    let own = listing.split("procedure ").find(|text| text.starts_with("move/3")).expect("the predicate");
    let selectors = own.lines().filter(|line| line.trim_start().starts_with("selector")).count();
    assert!((9..100).contains(&selectors), "{selectors} selectors");
    assert_eq!(finish(&mut sandbox.build(&source, &[])).success(), "[0,1,2,3,6]");
}
