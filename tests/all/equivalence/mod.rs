//! A seeded property test: generated programs mean the same under every strategy, compiled or interpreted.
//!
//! Each query's output and answers must be those of depth-first search in the interpreter. Once that raises
//! an error which a strategy may drop or wait out, the rest of the query is not compared. A program that
//! differs is shrunk, saved and printed.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `ANDOR_PROGRAMS` | How many programs to try |
//! | `ANDOR_SEED` | The seed of the first; the others follow it |
//! | `ANDOR_WAYS` | The names of some [`ways`], with commas between |
//! | `ANDOR_BINARY` | Another `andor` to test, such as an optimised one |

mod findings;
mod generate;
mod program;
mod shrink;
mod vocabulary;
mod ways;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::support::{Finished, Sandbox, Status, in_parallel, installed};
use generate::generate;
use program::Program;
use ways::{REFERENCE, Way};

const DRIVER: &str = include_str!("driver.pl");

/// SWI-Prolog 9.0 departs from the standard in three ways that these programs meet. A last call can lose the aliasing
/// of a local variable that it passes twice, a catcher is unified before the goal's bindings are undone, and moving
/// unifications into the head can lose one.
const STANDARD_SWIPL: &str = "\
:- if(current_prolog_flag(dialect, swi)).
:- set_prolog_flag(optimise_unify, false).
:- meta_predicate(standard_catch(0, ?, 0)).
standard_catch(Goal, Catcher, Recovery) :- catch(Goal, Ball, ( Ball = Catcher -> Recovery ; throw(Ball) )).
goal_expansion(catch(Goal, Catcher, Recovery), standard_catch(Goal, Catcher, Recovery)).
term_expansion((Head :- Body), (Head :- Body, true)).
:- endif.
";

/// What the driver prints at an error that a strategy need not raise.
const ERROR_MARK: char = '#';

/// How many programs share a process.
const BATCH: u64 = 100;

/// The processor time, in seconds, after which a batch or a single program is taken to hang.
const BATCH_LIMIT: u64 = 20;
const SINGLE_LIMIT: u64 = 1;

/// A run stops after this many faults.
const MOST_FAULTS: usize = 4;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name)
        .map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

fn source(programs: &[Program]) -> String {
    let suffix =
        |program: &Program| if programs.len() > 1 { format!("_{}", program.seed) } else { String::new() };
    let clauses = programs.iter().map(|program| program.text(&suffix(program)));
    let queries = programs.iter().map(|program| program.query_facts(&suffix(program)));
    format!("{STANDARD_SWIPL}{}\n{DRIVER}", clauses.chain(queries).collect::<String>())
}

fn agree(expected: &str, found: &str) -> bool {
    match expected.split_once(ERROR_MARK) {
        Some((before, _)) => found.starts_with(before) && found.ends_with('\n'),
        None => expected == found,
    }
}

/// The number of the first query on which a run differs from the reference. A bad exit counts against the
/// last.
fn first_difference(expected: &Finished, found: &Finished) -> Option<usize> {
    let mut lines = found.stdout.split_inclusive('\n');
    let differs = |expected| !lines.next().is_some_and(|found| agree(expected, found));
    let position = expected.stdout.split_inclusive('\n').position(differs);
    let last = expected.stdout.lines().count().saturating_sub(1);
    position.or((found.status != Status::Exited(0) || lines.next().is_some()).then_some(last))
}

/// The program that a query of the batch belongs to.
fn owner(batch: &[Program], query: usize) -> &Program {
    let mut owners = batch.iter().flat_map(|program| std::iter::repeat_n(program, program.queries.len()));
    owners.nth(query).unwrap_or(&batch[0])
}

/// Two ways that must agree.
#[derive(Clone, Copy)]
struct Pair {
    reference: Way,
    tested: Way,
}

impl Pair {
    fn run(&self, programs: &[Program], seconds: u64) -> [Finished; 2] {
        let sandbox = Sandbox::new();
        let file = sandbox.write("program.pl", source(programs));
        [self.reference, self.tested].map(|way| way.run(&file, seconds))
    }

    /// What each way does with a program on its own, if they differ.
    fn fault(&self, program: &Program) -> Option<[Finished; 2]> {
        let [expected, found] = self.run(std::slice::from_ref(program), SINGLE_LIMIT);
        first_difference(&expected, &found).map(|_| [expected, found])
    }

    fn shrink(&self, program: Program) -> Program {
        shrink::shrink(program, |smaller| self.fault(smaller).is_some())
    }

    /// Describes the fault that `batch` showed at one of its queries.
    fn report(&self, batch: &[Program], query: usize, runs: [Finished; 2]) -> String {
        let culprit = owner(batch, query);
        let (programs, runs, line) = match self.fault(culprit) {
            Some(alone) => {
                let small = self.shrink(culprit.clone());
                (vec![small.clone()], self.fault(&small).unwrap_or(alone), 0)
            }
            None => (batch.to_vec(), runs, query),
        };
        let file = save(&format!("{}-{}.pl", self.tested.name, culprit.seed), &source(&programs));
        let mut report = match &programs[..] {
            [small] => format!("Seed {}, shrunk:\n{}", small.seed, small.text("")),
            _ => format!("Seed {}, only among others, on line {} of the output:\n", culprit.seed, line + 1),
        };
        for (way, run) in [self.reference, self.tested].iter().zip(&runs) {
            report += &format!("$ {}\n", way.shell_command(&file));
            for text in run.stdout.lines().skip(line).take(programs[0].queries.len()) {
                report += &format!("  {text:.400}\n");
            }
            if run.status != Status::Exited(0) {
                let errors = run.stderr.lines().rev().take(6).collect::<Vec<_>>().into_iter().rev();
                report += &errors
                    .fold(format!("  {:?}\n", run.status), |all, text| format!("{all}  | {text:.200}\n"));
            }
        }
        report
    }
}

fn save(name: &str, text: &str) -> PathBuf {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("equivalence");
    std::fs::create_dir_all(&directory).expect("a directory for faults");
    std::fs::write(directory.join(name), text).expect("a writable file");
    directory.join(name)
}

/// Runs the programs each way, and gives the reference's transcript.
fn compare(batch: &[Program], reference: Way, ways: &[Way], faults: &AtomicUsize) -> String {
    let sandbox = Sandbox::new();
    let file = sandbox.write("batch.pl", source(batch));
    let expected = reference.run(&file, BATCH_LIMIT);
    let queries: usize = batch.iter().map(|program| program.queries.len()).sum();
    let fail = |report: String| {
        faults.fetch_add(1, Ordering::Relaxed);
        eprintln!("{report}");
    };
    let lines = expected.stdout.matches('\n').count();
    if expected.status != Status::Exited(0) || lines != queries {
        fail(Pair { reference, tested: reference }.report(
            batch,
            lines,
            [expected.clone(), expected.clone()],
        ));
        return String::new();
    }
    // One fault is enough from a batch, since the other ways would mostly repeat it.
    for &tested in ways {
        let found = tested.run(&file, BATCH_LIMIT);
        if let Some(query) = first_difference(&expected, &found) {
            fail(Pair { reference, tested }.report(batch, query, [expected.clone(), found]));
            break;
        }
    }
    expected.stdout
}

fn check(reference: Way, ways: &[Way], default_count: u64) {
    if ways.is_empty() {
        return;
    }
    let (first, count) = (setting("ANDOR_SEED", 0), setting("ANDOR_PROGRAMS", default_count));
    let faults = AtomicUsize::new(0);
    let tallies = in_parallel((first..first + count).step_by(BATCH as usize).collect(), |start| {
        if faults.load(Ordering::Relaxed) >= MOST_FAULTS {
            return [0; 3];
        }
        let batch: Vec<Program> = (start..(start + BATCH).min(first + count)).map(generate).collect();
        assert!(batch.iter().all(Program::is_sound));
        let transcript = compare(&batch, reference, ways, &faults);
        ["", ";", "#"].map(|mark| transcript.lines().filter(|line| line.contains(mark)).count())
    });
    let [queries, answered, erring] =
        [0, 1, 2].map(|index| tallies.iter().map(|tally| tally[index]).sum::<usize>());
    let names: Vec<&str> = ways.iter().map(|way| way.name).collect();
    println!(
        "{queries} queries, {answered} with answers and {erring} with errors, under {}",
        names.join(", ")
    );
    assert_eq!(faults.into_inner(), 0, "programs differed from {}", reference.name);
    assert!(
        count < BATCH || (answered * 3 > queries && erring * 5 < queries),
        "the programs test too little"
    );
}

/// Those of the ways that `ANDOR_WAYS` allows.
fn chosen(ways: &[Way]) -> Vec<Way> {
    let Ok(names) = std::env::var("ANDOR_WAYS") else { return ways.to_vec() };
    let known: Vec<&str> = ways::INTERPRETED.iter().chain(&ways::OTHERS).map(|way| way.name).collect();
    assert!(names.split(',').all(|name| known.contains(&name)), "the ways are {known:?}");
    ways.iter().filter(|way| names.split(',').any(|name| name == way.name)).copied().collect()
}

#[test]
fn the_tree_agrees_with_depth_first_search() {
    check(REFERENCE, &chosen(&ways::INTERPRETED), 1000);
}

#[test]
fn every_other_way_agrees_with_depth_first_search() {
    check(REFERENCE, &chosen(&ways::OTHERS), 50);
}

#[test]
fn andor_agrees_with_swipl() {
    if !installed("swipl") {
        return eprintln!("swipl is not installed, so nothing was compared with it");
    }
    check(ways::SWIPL, &[REFERENCE, ways::EAM, ways::AUTO], 100);
}

#[test]
fn a_broken_fence_is_caught_and_shrunk() {
    let pair = Pair { reference: REFERENCE, tested: ways::WITHOUT_FENCES };
    let batch: Vec<Program> = (0..BATCH).map(generate).collect();
    let runs = pair.run(&batch, BATCH_LIMIT);
    assert_eq!(runs[0].status, Status::Exited(0));
    let query = first_difference(&runs[0], &runs[1]).expect("a program that needs a fence");
    let small = pair.shrink(owner(&batch, query).clone());
    let text = small.text("");
    assert!(text.len() < 300, "{text}");
    assert!(pair.fault(&small).is_some_and(|[_, wrong]| wrong.status == Status::Exited(0)), "{text}");
    assert!(Pair { tested: ways::EAM, ..pair }.fault(&small).is_none(), "{text}");
}
