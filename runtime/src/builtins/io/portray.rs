//! Laying out clauses as a programmer would.

use crate::builtins::data::is_acyclic;
use crate::flags::Dialect;
use crate::stream::Content;
use crate::syntax::{WriteOptions, Writer};
use crate::term::walk;
use crate::{Machine, Outcome, Term, atom};
use rustc_hash::FxHashMap;

builtins! {
    "Writing clauses";

    /// Writes Clause so that it reads back, with one goal on each line, its variables named A, B and so on,
    /// and `_` for each that occurs once.
    Effect "portray_clause(@Clause)" |m, clause| { m.portray_clause(None, clause) }

    /// As portray_clause/1, to Stream.
    Effect "portray_clause(+Stream, @Clause)" |m, stream, clause| { m.portray_clause(Some(stream), clause) }
}

/// Past this, deeper goals are not indented further, so the text stays linear in the clause's size.
const DEEPEST_INDENT: usize = 200;

/// What is still to be written. Each number is the column at which that part's lines start.
#[derive(Clone, Copy)]
enum Part {
    Text(&'static str),
    Line(usize),
    /// A term, and the highest priority that needs no parentheses.
    Plain(Term, u16),
    /// Goals with commas between them.
    Body(Term, usize),
    /// One goal: a control construct gets parentheses.
    Goal(Term, u16, usize),
    /// The alternatives inside such parentheses.
    Branches(Term, usize),
    Branch(Term, usize),
}

use Part::{Body, Branch, Branches, Goal, Line, Plain, Text};

fn clause_parts(clause: Term) -> Vec<Part> {
    match clause.as_callable() {
        Some((atom::NECK, &[head, body])) if body.as_atom() == Some(atom::TRUE) && is_plain_head(head) => {
            vec![Plain(head, 1199)]
        }
        Some((atom::NECK, &[head, body])) => vec![Plain(head, 1199), Text(" :-"), Line(4), Body(body, 4)],
        Some((atom::GRAMMAR_ARROW, &[head, body])) => {
            vec![Plain(head, 1199), Text(" -->"), Line(4), Body(body, 4)]
        }
        Some((atom::NECK, &[body])) => vec![Text(":- "), Body(body, 3)],
        _ => vec![Plain(clause, 1200)],
    }
}

/// Whether the head would read as a fact by itself, and not as a rule or a directive.
fn is_plain_head(head: Term) -> bool {
    !matches!(head.as_callable(), Some((atom::NECK | atom::QUERY | atom::GRAMMAR_ARROW, [_, ..])))
}

/// The parts that a body, a goal or a branch consists of.
fn expand(part: Part) -> Vec<Part> {
    match part {
        Body(body, at) => match body.matches(atom::COMMA) {
            Some([first, rest]) => vec![Goal(first, 999, at), Text(","), Line(at), Body(rest, at)],
            None => vec![Goal(body, 999, at)],
        },
        Goal(goal, max, at) => match goal.as_callable() {
            Some((atom::COMMA, [_, _])) => vec![Text("( "), Body(goal, at + 2), Line(at), Text(")")],
            Some((atom::SEMICOLON | atom::ARROW | atom::SOFT_ARROW, [_, _])) => {
                vec![Text("(   "), Branches(goal, at), Line(at), Text(")")]
            }
            Some((atom::NOT, &[inner])) => vec![Text("\\+ "), Goal(inner, 900, at + 3)],
            _ => vec![Plain(goal, max)],
        },
        Branches(branches, at) => match branches.matches(atom::SEMICOLON) {
            Some([first, rest]) => vec![Branch(first, at), Line(at), Text(";   "), Branches(rest, at)],
            None => vec![Branch(branches, at)],
        },
        Branch(branch, at) => match branch.as_callable() {
            Some((arrow @ (atom::ARROW | atom::SOFT_ARROW), &[condition, then])) => {
                let arrow = if arrow == atom::ARROW { "->  " } else { "*-> " };
                vec![Body(condition, at + 4), Line(at), Text(arrow), Body(then, at + 4)]
            }
            _ => vec![Body(branch, at + 4)],
        },
        Text(_) | Line(_) | Plain(..) => vec![part],
    }
}

/// `A`, `B`, ... in order of first occurrence, and `_` for a variable that occurs once.
pub(super) fn lettered_variables(clause: Term) -> Vec<(String, Term)> {
    // A shared subterm is entered twice at most, which is enough to count its variables twice.
    let mut visits = FxHashMap::<Term, u8>::default();
    let mut stack = vec![clause];
    while let Some(term) = stack.pop().map(Term::deref) {
        if term.is_var() || term.is_compound() {
            let count = visits.entry(term).or_default();
            if *count < 2 {
                *count += 1;
                stack.extend(term.arguments());
            }
        }
    }
    let mut letters = (0..).map(|number: usize| {
        let letter = char::from(b'A' + (number % 26) as u8);
        if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) }
    });
    let name = |variable| {
        let letter = if visits[&variable] > 1 { letters.next() } else { None };
        (letter.unwrap_or_else(|| "_".to_owned()), variable)
    };
    walk::variables(&[clause]).into_iter().map(name).collect()
}

impl Machine {
    fn portray_clause(&mut self, stream: Option<Term>, clause: Term) -> Outcome {
        let handle = self.output_stream(stream, Content::Text)?;
        let options = WriteOptions {
            numbervars: self.flags.dialect == Dialect::Swi,
            spacing: true,
            variable_names: lettered_variables(clause),
            ..WriteOptions::writeq()
        };
        let mut writer = Writer::new(clause, &options);
        let mut text = String::new();
        let mut parts = Vec::new();
        if is_acyclic(clause) {
            parts.extend(clause_parts(clause).into_iter().rev());
        } else {
            self.run_writer(&mut writer, &mut text, Some(handle))?;
        }
        while let Some(part) = parts.pop() {
            match part {
                Text(marks) => writer.punctuation(&mut text, marks),
                Line(indent) => {
                    text.push('\n');
                    self.put_text(handle, &text)?;
                    self.check_interrupt()?;
                    text.clear();
                    writer.punctuation(&mut text, &" ".repeat(indent.min(DEEPEST_INDENT)));
                }
                Plain(term, max) => {
                    writer.continue_with(term, max);
                    self.run_writer(&mut writer, &mut text, Some(handle))?;
                }
                _ => parts.extend(expand(part).into_iter().rev()),
            }
        }
        writer.full_stop(&mut text);
        text.push('\n');
        self.put_text(handle, &text).map(|()| true)
    }
}
