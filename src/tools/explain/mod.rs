//! `andor explain`: a page that steps through a run, and compares it with depth-first search.

mod record;

use super::options::Explain;
use super::output::{self, Mode};
use super::{Stop, session};
use andor_runtime::flags::Strategy;
use andor_runtime::load::LoadMode;
use andor_runtime::message::{Level, Message};
use andor_runtime::observe::Names;
use andor_runtime::stream::{STANDARD_ERROR, STANDARD_OUTPUT, decode_source};
use andor_runtime::syntax::Reader;
use andor_runtime::{Exception, Machine, Outcome, Term, atom, start};
use record::{Recorder, Recording};
use serde::Serialize;
use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// The page shows this many bytes of a source file.
const LONGEST_SOURCE: usize = 200_000;

/// All that the page's script is given. `page.js` declares the same types.
#[derive(Serialize)]
struct Story {
    goal: String,
    sources: Vec<(String, String)>,
    run: Run,
    depth_first: Run,
    #[serde(flatten)]
    recording: Recording,
}

#[derive(Serialize)]
struct Run {
    strategy: &'static str,
    splits: u64,
    /// Whether it came to an end within the time limit.
    finished: bool,
    ending: String,
    #[serde(skip)]
    outcome: Outcome,
}

pub fn explain(options: &Explain) -> Result<i32, Stop> {
    let m = session::machine(&options.settings)?;
    session::set_arguments(m, &options.files, &[])?;
    session::load_files(m, &options.files)?;
    let path = match &options.output {
        Some(path) => path.clone(),
        None => output::named_after(&options.files, ".html")?,
    };
    output::check_destination(&path, m.source_paths())?;
    let sources = m.source_paths().filter_map(source).collect();

    let (goal, mut names) = prepare(m, &options.goal)?;
    let mut recording = Recording::new(options.steps as usize);
    recording.start(m, &mut names, goal);
    let shared = Rc::new(RefCell::new((recording, names)));
    m.engine.observer = Some(Box::new(Recorder(shared.clone())));
    let run = measure(m, goal, options.time_limit);
    let (mut recording, mut names) = shared.take();
    recording.finish(m, &mut names, &run.ending, matches!(run.outcome, Ok(true)));

    let plain = session::machine(&options.settings)?;
    plain.flags.argv = m.flags.argv.clone();
    // The first load has shown what there is to say.
    let _ = options.files.iter().try_for_each(|file| plain.load_file(file, LoadMode::Program));
    plain.loader.reporter = None;
    andor::compiler::attach_jit(plain);
    let (goal, _) = prepare(plain, &options.goal)?;
    plain.flags.strategy = Strategy::Prolog;
    let depth_first = measure(plain, goal, options.time_limit);

    if let Err(Exception::Ball(_)) = run.outcome {
        Message::new(format!("the run {}", run.ending)).print(Level::Warning);
    }
    if recording.is_capped {
        let message = Message::new(format!("the page shows only the first {} steps", options.steps));
        message.help("try a smaller goal, or raise the limit with --steps").print(Level::Warning);
    }
    let story = Story { goal: options.goal.clone(), sources, run, depth_first, recording };
    output::replace(&path, page(&story)?.as_bytes(), Mode::Data)?;
    Ok(m.shut_down(plain.shut_down(0)))
}

fn source(path: &Path) -> Option<(String, String)> {
    let mut text = decode_source(std::fs::read(path).ok().filter(|_| path.is_file())?).ok()?;
    if text.len() > LONGEST_SOURCE {
        text.replace_range(text.floor_char_boundary(LONGEST_SOURCE).., "\n% The rest is left out.\n");
    }
    Some((path.file_name()?.to_string_lossy().into_owned(), text))
}

/// Runs the directives, reads the goal, and keeps the program away from the terminal.
fn prepare(m: &mut Machine, text: &str) -> Result<(Term, Names), Stop> {
    m.streams.supply_input(String::new());
    m.streams.capture(STANDARD_OUTPUT);
    match m.run_directives(false) {
        Ok(_) => m.streams.capture(STANDARD_ERROR),
        Err(Exception::Halt(_)) => {
            let message = Message::new("a directive halted the program before the goal could run");
            return Err(message.help("put that directive's goal in initialization/1").into());
        }
        Err(exception) => return Err(Stop::Exit(m.exit_status(Err(exception)))),
    }
    let mut reader = Reader::at(text, 0);
    let read = reader.only_term(m).map_err(|error| {
        session::show_syntax_error("--goal", text, error);
        Stop::Exit(start::ERROR)
    })?;
    let goal = read.ok_or_else(|| Message::new("the goal is empty"))?.term;
    let given = reader.variables().iter().map(|variable| (variable.name.to_owned(), variable.term));
    Ok((goal, Names::new(given.collect())))
}

/// Runs `goal` to its first answer, or for as long as `limit`.
fn measure(m: &mut Machine, goal: Term, limit: Duration) -> Run {
    let strategy = match m.flags.strategy {
        Strategy::Auto => "auto",
        Strategy::Eam => "eam",
        Strategy::Prolog => "prolog",
    };
    let (before, interrupter) = (m.splits(), m.interrupter());
    let (running, ended) = mpsc::channel::<()>();
    std::thread::spawn(move || {
        if ended.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
            interrupter.interrupt();
        }
    });
    let module = m.main_module().filter(|_| goal == m.atom("main")).unwrap_or(atom::USER);
    let outcome = m.once(goal, module);
    drop(running);
    let finished = !matches!(outcome, Err(Exception::Interrupt));
    Run {
        strategy,
        splits: m.splits() - before,
        finished,
        ending: ending(m, outcome.clone(), limit),
        outcome,
    }
}

fn ending(m: &mut Machine, outcome: Outcome, limit: Duration) -> String {
    match outcome {
        Ok(true) => "found an answer".to_owned(),
        Ok(false) => "found that there is no answer".to_owned(),
        Err(Exception::Halt(status)) => format!("halted with status {status}"),
        Err(exception) => match m.ball(&exception) {
            Some(ball) => format!("raised an error: {}", m.explain_ball(ball).text),
            None => format!("was stopped after {} s", limit.as_secs_f64()),
        },
    }
}

fn page(story: &Story) -> Result<String, Message> {
    let json = serde_json::to_string(story).map_err(|error| Message::new(error.to_string()))?;
    let template = include_str!("page.html")
        .replace("/* style */", include_str!("page.css"))
        .replace("/* script */", include_str!("page.js"));
    // With no `<` in it, the story cannot end its element. The script puts it in the page as text only.
    Ok(template.replace("\"story goes here\"", &json.replace('<', "\\u003c")))
}
