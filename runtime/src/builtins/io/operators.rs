//! Changing and inspecting the syntax.

use crate::syntax::OperatorType;
use crate::{Exception, Machine, Outcome, Term, atom};

builtins! {
    "Operators and character conversion";

    /// Makes each of Names an operator of Type (fx, fy, xfx, xfy, yfx, xf or yf). Priority 0 removes it.
    Effect "op(+Priority, +Type, +Names)" |m, priority, kind, names| {
        m.add_operator(priority, kind, names).map(|()| true)
    }

    /// Name is an operator of this Priority and Type.
    Choice "current_op(?Priority, ?Type, ?Name)" |m, priority, kind, name| { m.current_op(priority, kind, name) }

    /// While the flag char_conversion is on, From reads as To outside quotes.
    Effect "char_conversion(+From, +To)" |m, from, to| {
        if from.is_var() || to.is_var() {
            return Err(Exception::Instantiation);
        }
        let (Some(from), Some(to)) = (m.as_character(from), m.as_character(to)) else {
            return Err(m.representation_error("character"));
        };
        if from == to { m.syntax.conversions.remove(&from) } else { m.syntax.conversions.insert(from, to) };
        Ok(true)
    }

    /// From reads as To. With both unbound, it lists Latin-1 and whatever else is converted.
    Choice "current_char_conversion(?From, ?To)" |m, from, to| { m.current_char_conversion(from, to) }
}

impl Machine {
    fn current_op(&mut self, priority: Term, kind: Term, name: Term) -> Outcome {
        if !priority.is_var() && !matches!(priority.as_int(), Some(0..=1200)) {
            return Err(self.domain_error("operator_priority", priority));
        }
        if !kind.is_var()
            && kind.as_atom().and_then(|kind| OperatorType::from_name(self.atoms.text(kind))).is_none()
        {
            return Err(self.domain_error("operator_specifier", kind));
        }
        let (_, name) = self.strip_module(name, atom::USER);
        self.next_of_snapshot(&[priority, kind, name], |m| {
            let operators = match name.as_atom() {
                Some(name) => m.syntax.operators.get(name).iter().map(|op| (name, op)).collect(),
                None if name.is_var() => m.syntax.operators.all(),
                None => return Err(m.type_error("atom", name)),
            };
            let rows = operators
                .into_iter()
                .map(|(name, op)| vec![Term::int(op.priority.into()), m.atom(op.kind.name()), name.term()]);
            Ok(rows.collect())
        })
    }

    fn current_char_conversion(&mut self, from: Term, to: Term) -> Outcome {
        if let Some(&wrong) =
            [from, to].iter().find(|&&term| !term.is_var() && self.as_character(term).is_none())
        {
            return Err(self.type_error("character", wrong));
        }
        self.next_of_snapshot(&[from, to], |m| {
            let conversions = m.syntax.conversions.clone();
            let mut sources: Vec<char> = match (m.as_character(from), m.as_character(to)) {
                (Some(from), _) => vec![from],
                (None, Some(to)) => conversions.keys().copied().chain([to]).collect(),
                (None, None) => conversions.keys().copied().chain('\0'..='\u{FF}').collect(),
            };
            sources.sort_unstable();
            sources.dedup();
            let row = |c| vec![m.character(c), m.character(conversions.get(&c).copied().unwrap_or(c))];
            Ok(sources.into_iter().map(row).collect())
        })
    }

    /// Unifies `wanted` with each of `rows` in turn. They are found on the first call and kept on the heap, so
    /// changes made between two answers are not seen.
    fn next_of_snapshot(
        &mut self,
        wanted: &[Term],
        rows: impl FnOnce(&mut Machine) -> Result<Vec<Vec<Term>>, Exception>,
    ) -> Outcome {
        let pattern = self.structure(atom::MINUS, wanted);
        let answers = match self.resumed() {
            Some([rest]) => rest,
            None => {
                let mut answers: Vec<Term> =
                    rows(self)?.iter().map(|row| self.structure(atom::MINUS, row)).collect();
                answers.retain(|&answer| self.unifiable(pattern, answer));
                self.list(answers)
            }
        };
        let Some((first, rest)) = answers.as_cons() else { return Ok(false) };
        if !rest.is_nil() {
            self.retry_with(&[rest]);
        }
        Ok(self.unify(pattern, first))
    }
}
