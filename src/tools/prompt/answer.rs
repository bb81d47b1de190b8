//! Showing an answer: its bindings, and the goals that still wait.

use super::input::Input;
use andor_runtime::stream::STANDARD_OUTPUT;
use andor_runtime::syntax::{Progress, WriteOptions, Writer};
use andor_runtime::term::walk::variables;
use andor_runtime::{Exception, Machine, Term};

/// One line of an answer: `Name = value`, or a goal.
struct Line<'a> {
    name: Option<&'a str>,
    term: Term,
}

pub fn write(m: &mut Machine, text: &str) -> Result<(), Exception> {
    m.put_text(STANDARD_OUTPUT.into(), text)
}

/// Ends the line that the program has left open.
pub fn start_line(m: &mut Machine) -> Result<(), Exception> {
    if m.streams.output_column() > 0 { write(m, "\n") } else { Ok(()) }
}

pub fn show_failure(m: &mut Machine, input: &Input) -> Result<(), Exception> {
    start_line(m)?;
    write(m, "false")?;
    finish(m, input, ".")
}

/// Shows the current answer, and says whether to look for another.
pub fn show(
    m: &mut Machine,
    input: &mut Input,
    named: &[(&str, Term)],
    more: bool,
) -> Result<bool, Exception> {
    start_line(m)?;
    let stop = m.scoped(|m| write_lines(m, named))?;
    if more && input.wants_more(m)? {
        write(m, ";\n")?;
        return Ok(true);
    }
    finish(m, input, if more { "." } else { &stop }).map(|()| false)
}

fn finish(m: &mut Machine, input: &Input, stop: &str) -> Result<(), Exception> {
    write(m, stop)?;
    write(m, if input.is_terminal() { "\n\n" } else { "\n" })
}

/// Gives the full stop that can follow what was written.
fn write_lines(m: &mut Machine, named: &[(&str, Term)]) -> Result<String, Exception> {
    let mut lines = bindings(named);
    let goals = std::iter::successors(m.residual_goals().as_cons(), |(_, rest)| rest.as_cons());
    lines.extend(goals.map(|(term, _)| Line { name: None, term }));
    if lines.is_empty() {
        write(m, "true")?;
    }
    let variable_names = names(named, &lines);
    let mut options =
        WriteOptions { quoted: true, cycles: true, spacing: true, variable_names, ..Default::default() };
    let mut stop = String::from(".");
    for (index, line) in lines.iter().enumerate() {
        let mut text = String::from(if index > 0 { ",\n" } else { "" });
        text.extend(line.name.into_iter().flat_map(|name| [name, " = "]));
        options.priority = if line.name.is_some() { 699 } else { 999 };
        let mut writer = Writer::new(line.term, &options);
        while let Progress::Paused = writer.resume(m, &mut text) {
            write(m, &std::mem::take(&mut text))?;
            if m.interrupter().take() {
                return Err(Exception::Interrupt);
            }
        }
        write(m, &text)?;
        stop.clear();
        writer.full_stop(&mut stop);
    }
    Ok(stop)
}

/// What is shown of the query's variables. Of several that are one unbound variable, each equals the last.
fn bindings<'a>(named: &[(&'a str, Term)]) -> Vec<Line<'a>> {
    let shown: Vec<_> = named.iter().filter(|(name, _)| !name.starts_with('_')).collect();
    let says_something = |index: usize, term: Term| {
        !term.is_var() || shown[index + 1..].iter().any(|(_, later)| later.deref() == term.deref())
    };
    let lines = shown.iter().enumerate().filter(|&(index, &&(_, term))| says_something(index, term));
    lines.map(|(_, &&(name, term))| Line { name: Some(name), term }).collect()
}

/// The query's own names, and `_A`, `_B` and so on for the variables that have none.
fn names(named: &[(&str, Term)], lines: &[Line]) -> Vec<(String, Term)> {
    let unbound = named.iter().rev().filter(|(_, term)| term.is_var());
    let mut names: Vec<_> = unbound.map(|&(name, term)| (name.to_owned(), term.deref())).collect();
    names.sort_by_key(|(name, _)| name.starts_with('_'));
    let mut unnamed = variables(&lines.iter().map(|line| line.term).collect::<Vec<_>>());
    unnamed.retain(|variable| !names.iter().any(|(_, term)| term == variable));
    let fresh = (0_usize..).map(|count| match (char::from(b'A' + (count % 26) as u8), count / 26) {
        (letter, 0) => format!("_{letter}"),
        (letter, round) => format!("_{letter}{round}"),
    });
    names.extend(fresh.filter(|fresh| !named.iter().any(|(name, _)| name == fresh)).zip(unnamed));
    // A cyclic term is written by the name of the variable that it is the value of.
    let compounds = lines.iter().filter(|line| line.term.is_compound());
    names.extend(compounds.filter_map(|line| Some((line.name?.to_owned(), line.term))));
    names
}
