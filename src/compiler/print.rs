//! The intermediate form as text.

use super::ir::*;
use andor_runtime::program::PredId;
use andor_runtime::program::formula::Relation;
use andor_runtime::{Machine, Term, atom};

/// A name for a predicate's code that no other has.
pub fn symbol(m: &Machine, id: PredId) -> String {
    let owner = &m.program[m.owner(id)];
    let mut name = format!("{}/{}", m.atoms.text(owner.name), owner.arity);
    if owner.module != atom::USER {
        name = format!("{}:{name}", m.atoms.text(owner.module).trim_start_matches('$'));
    }
    if m.owner(id) != id {
        name = format!("{name}#{}", id.0);
    }
    name.replace(char::is_control, "?")
}

pub fn procedure(m: &mut Machine, procedure: &Procedure) -> String {
    let mut printer = Printer { text: format!("procedure {}\n", symbol(m, procedure.predicate)), m };
    for (number, selector) in procedure.selectors.iter().enumerate() {
        printer.line(1, &format!("selector {number} ({:?})", selector.role).to_lowercase());
        printer.selection(2, &selector.selection);
    }
    for (number, clause) in procedure.clauses.iter().enumerate() {
        let head = printer.patterns(&clause.head);
        printer.line(1, &format!("clause {} ({head})", number + 1));
        clause.goals.iter().for_each(|goal| printer.goal(goal));
    }
    printer.text + "\n"
}

struct Printer<'m> {
    m: &'m mut Machine,
    text: String,
}

fn path(path: &Path) -> String {
    format!("A{}", path.iter().map(|index| (index + 1).to_string()).collect::<Vec<_>>().join("."))
}

fn expression<Input>(shown: &Expression<Input>, input: &impl Fn(&Input) -> String) -> String {
    match shown {
        Expression::Input(source) => input(source),
        Expression::Int(value) => value.to_string(),
        Expression::Apply(operator, operands) => {
            let operands: Vec<String> = operands.iter().map(|operand| expression(operand, input)).collect();
            format!("{}({})", operator.names()[0], operands.join(", "))
        }
    }
}

impl Printer<'_> {
    fn line(&mut self, depth: usize, text: &str) {
        self.text += &format!("{:1$}{text}\n", "", 2 * depth);
    }

    fn key(&mut self, key: Key) -> String {
        match key {
            Key::Constant(constant) => self.m.quoted(constant),
            Key::List => "[_|_]".to_owned(),
            Key::Structure(functor) => {
                format!("{}/{}", self.m.quoted(Term::from(functor.name())), functor.arity())
            }
        }
    }

    fn patterns(&mut self, patterns: &[Pattern]) -> String {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect::<Vec<_>>().join(", ")
    }

    fn pattern(&mut self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Void => "_".to_owned(),
            Pattern::Variable(variable) => format!("V{variable}"),
            Pattern::Constant(constant) => self.m.quoted(*constant),
            Pattern::Ground(offset, _) => format!("constant@{offset:x}"),
            Pattern::Compound(Key::Structure(functor), parts) => {
                format!("{}({})", self.m.quoted(Term::from(functor.name())), self.patterns(parts))
            }
            Pattern::Compound(_, parts) => {
                format!("[{}|{}]", self.pattern(&parts[0]), self.pattern(&parts[1]))
            }
        }
    }

    fn goal(&mut self, goal: &Goal) {
        let arguments: Vec<String> = goal.arguments.iter().map(|pattern| self.pattern(pattern)).collect();
        let text = match &goal.action {
            Action::Formula(relation, sides) if !sides.is_empty() => {
                let output = arguments.iter().take(usize::from(*relation == Relation::Is)).cloned();
                let sides = sides.iter().map(|side| expression(side, &|&index| arguments[index].clone()));
                let name = self.m.atoms.text(relation.name());
                format!("inline {}", output.chain(sides).collect::<Vec<_>>().join(&format!(" {name} ")))
            }
            action => {
                let how = match action {
                    Action::Call => "call",
                    Action::Solve | Action::Formula(..) => "solve",
                    _ => "inline",
                };
                format!("{how} {} ({})", symbol(self.m, goal.predicate), arguments.join(", "))
            }
        };
        self.line(2, &text);
    }

    fn branch(&mut self, depth: usize, label: &str, selection: &Selection) {
        self.line(depth, &format!("{label}:"));
        self.selection(depth + 1, selection);
    }

    fn selection(&mut self, depth: usize, selection: &Selection) {
        match selection {
            Selection::Fail => self.line(depth, "fail"),
            Selection::Interpret(clause) => {
                self.line(depth, &format!("interpret from clause {}", clause + 1))
            }
            Selection::Jump(target) => self.line(depth, &format!("go to selector {target}")),
            Selection::Switch { path: place, cases, otherwise, unbound } => {
                self.line(depth, &format!("switch {}", path(place)));
                for (key, case) in cases {
                    let key = self.key(*key);
                    self.branch(depth + 1, &key, case);
                }
                self.branch(depth + 1, "otherwise", otherwise);
                self.branch(depth + 1, "unbound", unbound);
            }
            Selection::Compare { sides, cases, otherwise } => {
                let [left, right] = sides.each_ref().map(|side| expression(side, &path));
                self.line(depth, &format!("compare {left}, {right}"));
                for (orders, case) in cases {
                    self.branch(
                        depth + 1,
                        ["", "<", "=:=", "=<", ">", "=\\=", ">=", "any"][*orders as usize],
                        case,
                    );
                }
                self.branch(depth + 1, "otherwise", otherwise);
            }
            Selection::Try { clause, proved, failed, retry } => {
                let from = if *proved > 0 { format!(" from goal {}", proved + 1) } else { String::new() };
                let retry = retry.map_or(String::new(), |target| format!(", retry with selector {target}"));
                self.line(depth, &format!("try clause {}{from}{retry}", clause + 1));
                if !matches!(**failed, Selection::Fail) {
                    self.selection(depth, failed);
                }
            }
        }
    }
}
