//! `andor explain`, with its page in a real browser, and `--trace`.

use crate::support::{ANDOR, Browser, Sandbox, finish, run_both_ways};

const MARKUP: &str = "</script><!--<script><img src=x onerror=document.title=1>";

fn program() -> String {
    format!(
        "solve(X, Y, Note) :- digit(X), digit(Y), X > 2, Y > X, note(Note), write(Note).\n\
         digit(1).\ndigit(2).\ndigit(3).\ndigit(4).\nnote('{MARKUP}').\nspin :- spin.\n"
    )
}

#[test]
fn the_page_steps_through_a_run_and_keeps_text_as_text() {
    let sandbox = Sandbox::new();
    sandbox.write("digits.pl", program());
    let explained = finish(&mut sandbox.andor(&["explain", "digits.pl", "-g", "solve(X, Y, Note)"]));
    assert_eq!((explained.success(), explained.stderr.as_str()), ("", ""));
    let mut page = Browser::open(&sandbox.path("digits.html"), &sandbox.path("profile"));

    assert_eq!((page.text("#rule"), page.text("#tree")), ("start".into(), "solve(X,Y,Note)".into()));
    assert_eq!(page.text("#sources pre").trim_end(), program().trim_end());
    assert_eq!(page.text("#cap"), "");
    let counts =
        page.evaluate("[...document.querySelectorAll('.count')].map(count => Number(count.innerText))");
    assert!(counts[0].as_u64().unwrap() < counts[1].as_u64().unwrap(), "{counts}");

    let view = |page: &mut Browser| {
        ["#rule", "#tree", "#bindings", "#suspensions", "#output"].map(|part| page.text(part))
    };
    let mut forwards = vec![view(&mut page)];
    while forwards[forwards.len() - 1][0] != "end" {
        assert!(forwards.len() < 200 && !["", "undefined"].contains(&page.text("#meaning").as_str()));
        assert_eq!(page.evaluate("document.querySelectorAll('img').length + document.scripts.length"), 2);
        page.press("ArrowRight");
        forwards.push(view(&mut page));
    }
    let [_, _, bindings, _, output] = &forwards[forwards.len() - 1];
    assert_eq!((bindings, output.as_str()), (&format!("X = 3\nY = 4\nNote = '{MARKUP}'"), MARKUP));
    assert!(
        forwards
            .iter()
            .any(|[_, tree, _, suspended, _]| tree.contains("X = 4") && suspended.contains("digit(X)"))
    );
    for expected in forwards.iter().rev() {
        assert_eq!(&view(&mut page), expected);
        page.click("#back");
    }
    page.press("s");
    assert_eq!(page.text("#rule"), "splitting");

    let endless =
        ["explain", "digits.pl", "-g", "spin", "--steps", "7", "--time-limit", "0.2", "-o", "spin.html"];
    assert!(finish(&mut sandbox.andor(&endless)).exited(0).stderr.contains("only the first 7 steps"));
    page.visit(&sandbox.path("spin.html"));
    assert!(page.text("#cap").contains("Only the first 7 steps"));
    assert!(page.text("#comparison").contains("was stopped after 0.2 s"));
    assert_eq!(page.errors, Vec::<serde_json::Value>::new());
}

#[test]
fn the_page_is_not_written_over_a_source_or_for_a_bad_goal() {
    let sandbox = Sandbox::new();
    sandbox.write("digits.pl", program());
    finish(&mut sandbox.andor(&["explain", "digits.pl", "-g", "digit(_)", "-o", "digits.pl"])).exited(2);
    assert!(
        finish(&mut sandbox.andor(&["explain", "digits.pl", "-g", "digit("]))
            .exited(2)
            .stderr
            .contains("--goal:1:")
    );
    assert_eq!(std::fs::read_to_string(sandbox.path("digits.pl")).unwrap(), program());
    assert!(!sandbox.path("digits.html").exists());
}

#[test]
fn a_trace_has_a_line_for_each_rule_built_and_run() {
    let [run, built] =
        run_both_ways(program(), &["-g", "solve(_, _, _)", "--strategy", "eam", "--trace", "--stats"]);
    assert_eq!((run.success(), built.success()), (MARKUP, MARKUP));
    let rules =
        |trace: &str| trace.lines().filter(|line| !line.contains(": ")).collect::<Vec<_>>().join("\n");
    assert_eq!(rules(&run.stderr), rules(&built.stderr));
    let splits =
        run.stderr.lines().filter(|line| line.starts_with("splitting ") && line.contains(" digit(")).count();
    let counted = run.stderr.lines().find_map(|line| line.strip_prefix("splits:")).unwrap();
    assert!(splits > 0 && counted.trim() == splits.to_string(), "{}", run.stderr);
}

#[test]
fn a_trace_that_nobody_reads_ends_the_run() {
    let mut shell = std::process::Command::new("bash");
    shell.args(["-o", "pipefail", "-c", "\"$0\" run -g 'repeat, fail' --trace 2>&1 | head -1", ANDOR]);
    assert_eq!(finish(&mut shell).exited(141).stdout.lines().count(), 1);
}
