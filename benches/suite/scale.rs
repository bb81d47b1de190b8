//! Studies that each have a table of their own: hand-written search, large programs, start-up and memory.

use std::collections::HashSet;
use std::fs;
use std::io;
use std::path::Path;

use crate::programs::{GNU_EXAMPLES, own_job, source};
use crate::runner::{Job, Runner};
use crate::table::{Table, count, factor, megabytes, ratio};
use crate::timing::Outcome;

type Study = fn(&Runner) -> io::Result<Table>;

pub const STUDIES: [(&str, Study); 6] = [
    ("by_hand", queens),
    ("facts", facts),
    ("build", build),
    ("startup", startup),
    ("prompt", prompt),
    ("memory", memory),
];

fn queens(runner: &Runner) -> io::Result<Table> {
    let goal = "queens(20, Rows), write(Rows), nl";
    let answer = "[1,3,5,2,4,13,15,12,18,20,17,9,16,19,8,10,7,14,6,11]\n";
    let naive = Job::new(source("search/queens"), goal, answer);
    let by_hand = Job::new(source("scale/queens_by_hand"), goal, answer);
    let [first, gplc, second, swipl] = runner.side_by_side([
        runner.andor(&naive, "auto"),
        runner.gplc(&by_hand),
        runner.andor(&by_hand, "auto"),
        runner.swipl(&by_hand),
    ]);
    let mut table = Table::new("by_hand", "20 queens", &["Program", "Time", "Relative to gplc", "Splits"]);
    for (label, job, andor) in [("Naive, Andor", &naive, first), ("By hand, Andor", &by_hand, second)] {
        let splits = runner.splits(job, "queens(20, _)", "auto");
        table.row(&[&label, &andor, &ratio(andor, gplc), &count(splits)]);
    }
    for (label, peer) in [("By hand, gplc", gplc), ("By hand, swipl", swipl)] {
        table.row(&[&label, &peer, &ratio(peer, gplc)]);
    }
    Ok(table)
}

fn facts(runner: &Runner) -> io::Result<Table> {
    const FACTS: u64 = 1_000_000;
    let items: String = (0..FACTS).map(|n| format!("item({n}, k{n}, {}).\n", n * 3 + 1)).collect();
    fs::write(runner.scratch("items.pl"), items)?;
    let program = runner.scratch("lookups.pl");
    fs::copy(source("scale/lookups"), &program)?;
    let sum: u64 = (1..=100_000).map(|n| 2 * (n * 7 % FACTS)).sum();
    let lookups = Job::new(&program, "main", &format!("{sum}\n"));

    let [run, swipl, load, built] = runner.side_by_side([
        runner.andor_run(&lookups),
        runner.swipl(&lookups),
        runner.andor_run(&Job::new(&program, "true", "")),
        runner.andor(&Job::new(&program, "first", "700\n"), "auto"),
    ]);
    let header = ["Task", "Time", "Relative to the first", "Peak memory"];
    let mut table = Table::new("facts", "A million facts", &header);
    for (label, outcome) in [
        ("`andor run`: load, and 200,000 lookups", run),
        ("swipl: load, and 200,000 lookups", swipl),
        ("`andor run`: load only", load),
        ("Executable: start, and one lookup", built),
    ] {
        table.row(&[&label, &outcome, &ratio(outcome, run), &megabytes(outcome.bytes())]);
    }
    Ok(table)
}

fn build(runner: &Runner) -> io::Result<Table> {
    let mut table = Table::new("build", "Build time", &["Program", "Lines", "Andor", "Growth", "gplc"]);
    let Ok(text) = fs::read_to_string(Path::new(GNU_EXAMPLES).join("chat_parser.pl")) else {
        table.row(&[&"chat_parser", &"", &Outcome::NotInstalled]);
        return Ok(table);
    };
    let text = text.replace(":- include(common).", "").replace("'`'", "quote");
    let mut first = None;
    for (label, copies) in [("chat_parser", 1), ("Ten renamed copies of it", 10)] {
        let calls: String = (0..copies).map(|copy| format!("benchmark_{copy}(false), ")).collect();
        let mut program: String = (0..copies).map(|copy| renamed(&text, copy)).collect();
        program += &format!("main :- {calls}write(parsed), nl.\n");
        let job = Job::new(runner.scratch("copies.pl"), "main", "parsed\n");
        fs::write(&job.source, &program)?;
        let [andor, gplc] = match runner.time(runner.andor(&job, "auto")) {
            Outcome::Measured { .. } => {
                runner.side_by_side([runner.andor_build(&job), runner.gplc_build(&job)])
            }
            fault => [fault, Outcome::Skipped],
        };
        let lines = count(Some(program.lines().count() as u64));
        table.row(&[&label, &lines, &andor, &ratio(andor, *first.get_or_insert(andor)), &gplc]);
    }
    Ok(table)
}

/// The program with `_COPY` after every occurrence of the name of one of its predicates.
fn renamed(program: &str, copy: usize) -> String {
    let ends_word = |c: char| !c.is_alphanumeric() && c != '_';
    let heads = program.lines().filter_map(|line| line.split(ends_word).next());
    let names: HashSet<&str> = heads.filter(|name| name.starts_with(char::is_lowercase)).collect();
    let pieces = program.split_inclusive(ends_word).map(|piece| {
        let (word, rest) = piece.split_at(piece.trim_end_matches(ends_word).len());
        if names.contains(word) { format!("{word}_{copy}{rest}") } else { piece.to_string() }
    });
    pieces.collect()
}

fn startup(runner: &Runner) -> io::Result<Table> {
    let job = own_job("scale/small")?;
    let entries =
        [runner.andor(&job, "auto"), runner.gplc_with(&job, &[]), runner.andor_run(&job), runner.swipl(&job)];
    let sizes = [&entries[0], &entries[1]].map(|entry| megabytes(entry.size()));
    let [andor, gplc, run, swipl] = runner.side_by_side(entries);
    let mut table = Table::new("startup", "A small program", &["System", "Time", "Executable"]);
    table.row(&[&"Andor's executable", &andor, &sizes[0]]);
    table.row(&[&"gplc's executable", &gplc, &sizes[1]]);
    table.row(&[&"`andor run`", &run]);
    table.row(&[&"swipl", &swipl]);
    Ok(table)
}

fn prompt(runner: &Runner) -> io::Result<Table> {
    let header = ["Program", "Executable", "Prompt", "Prompt / executable"];
    let mut table = Table::new("prompt", "The prompt against an executable", &header);
    for name in ["tak", "nreverse"] {
        let once = own_job(&format!("paper/{name}"))?;
        let job = Job::new(once.source, "forall(between(1, 10, _), main)", &once.expected.repeat(10));
        let [executable, prompt] =
            runner.side_by_side([runner.andor(&job, "auto"), runner.andor_prompt(&job)]);
        table.row(&[&name, &executable, &prompt, &ratio(prompt, executable)]);
    }
    Ok(table)
}

fn memory(runner: &Runner) -> io::Result<Table> {
    let header = [
        "Loop",
        "Iterations",
        "Time",
        "Peak memory",
        "Time at ten times",
        "Growth",
        "Memory at ten times",
        "Growth",
    ];
    let mut table = Table::new("memory", "Memory", &header);
    let measure = |goal: &str, size: u64| {
        let job = Job::new(source("scale/memory"), &format!("{goal}{size})"), &format!("{size}\n"));
        runner.time(runner.andor(&job, "auto"))
    };
    for (kind, size) in [
        ("garbage", 10_000_000),
        ("clauses", 5_000_000),
        ("atoms", 5_000_000),
        ("exceptions", 5_000_000),
        ("search", 5_000_000),
        ("all", 5_000_000),
    ] {
        let [small, large] = [size, size * 10].map(|size| measure(&format!("loop({kind}, "), size));
        let growth = large.bytes().zip(small.bytes()).map(|(large, small)| large as f64 / small as f64);
        table.row(&[
            &kind,
            &count(Some(size)),
            &small,
            &megabytes(small.bytes()),
            &large,
            &ratio(large, small),
            &megabytes(large.bytes()),
            &factor(growth),
        ]);
    }
    let deep = measure("deep(", 5_000_000);
    table.row(&[&"non-tail recursion", &count(Some(5_000_000)), &deep, &megabytes(deep.bytes())]);
    Ok(table)
}
