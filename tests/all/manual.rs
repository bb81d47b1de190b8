//! Runs the commands and examples of the README and the manual, as a new user would.
//!
//! A `prolog` block whose first line is `% NAME.pl` is saved under that name. In a `console` block, a line
//! that starts with `$ ` is a command and one that starts with `?- ` is typed into it. The other lines are what
//! it prints, where `...` stands for any text.

use crate::support::{ANDOR, Sandbox, finish_with_input, project};
use std::os::unix::fs::symlink;
use std::process::Command;

/// The fenced blocks of a page, each with its language.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

fn fits(text: &str, pattern: &str) -> bool {
    match pattern.split_once("...") {
        None => text == pattern,
        Some((start, rest)) => text.strip_prefix(start).is_some_and(|text| {
            text.char_indices().map(|(at, _)| at).chain([text.len()]).any(|at| fits(&text[at..], rest))
        }),
    }
}

fn tidy<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    lines.map(str::trim_end).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

fn follow(name: &str) {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("bin")).unwrap();
    symlink(ANDOR, sandbox.path("bin/andor")).unwrap();
    symlink(project("examples"), sandbox.path("examples")).unwrap();
    let path = format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap());
    let (page, mut commands) = (std::fs::read_to_string(project(name)).unwrap(), 0);
    for (language, text) in blocks(&page) {
        let first = text.lines().next().unwrap_or_default();
        if let Some(file) =
            first.strip_prefix("% ").filter(|file| language == "prolog" && file.ends_with(".pl"))
        {
            sandbox.write(file, text);
        }
        for session in format!("\n{text}").split("\n$ ").skip(1).filter(|_| language == "console") {
            let (command, rest) = session.split_once('\n').unwrap_or((session, ""));
            let (typed, shown): (Vec<&str>, Vec<&str>) =
                rest.lines().partition(|line| line.starts_with("?- "));
            let mut shell = Command::new("bash");
            shell
                .args(["-c", &format!("exec 2>&1; {command}")])
                .current_dir(sandbox.root())
                .env("PATH", &path);
            let printed = tidy(finish_with_input(&mut shell, typed.join("\n")).stdout.lines());
            assert!(fits(&printed, &tidy(shown.into_iter())), "{name}: `{command}` printed:\n{printed}");
            commands += 1;
        }
    }
    assert!(commands > 0, "{name} has no commands");
}

#[test]
fn the_readme() {
    follow("README.md");
}

#[test]
fn the_tutorial() {
    follow("docs/tutorial.md");
}

#[test]
fn the_command_line_page() {
    follow("docs/command-line.md");
}
