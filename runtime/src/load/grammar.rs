//! Grammar rules, translated to clauses.
//!
//! The translation is built from the top down. Each part that is still to do is a *hole*, an unbound
//! variable that is later bound to its translation, so the depth of a body costs no native stack.

use crate::{Exception, Machine, Term, View, atom};

impl Machine {
    /// The clause for `head --> body`.
    pub(crate) fn translate_rule(&mut self, head: Term, body: Term) -> Result<Term, Exception> {
        let (start, end) = (self.new_var(), self.new_var());
        if let Some([head, pushback]) = head.matches(atom::COMMA) {
            let middle = self.new_var();
            let head = self.nonterminal_head(head, start, end)?;
            let goal = self.translate_body(body, start, middle)?;
            let Some(pushed) = self.terminals(pushback, middle)? else {
                return Err(self.expected("list", pushback));
            };
            let push = self.structure(atom::EQUAL, &[end, pushed]);
            let body = self.structure(atom::COMMA, &[goal, push]);
            return Ok(self.structure(atom::NECK, &[head, body]));
        }
        // Terminals that a body starts with go into the head, where clause selection sees them.
        if let Some(list) = self.terminals(body, end)? {
            return self.nonterminal_head(head, list, end);
        }
        let (list, rest) = match body.matches(atom::COMMA) {
            Some([first, rest]) => self.terminals(first, start)?.map_or((start, body), |list| (list, rest)),
            None => (start, body),
        };
        let head = self.nonterminal_head(head, list, end)?;
        let body = self.translate_body(rest, start, end)?;
        Ok(self.structure(atom::NECK, &[head, body]))
    }

    fn nonterminal_head(&mut self, head: Term, start: Term, end: Term) -> Result<Term, Exception> {
        let parts = self.head_parts(head, atom::EMPTY)?;
        let is_construct = match parts.name {
            atom::NIL | atom::CUT => parts.arguments.is_empty(),
            atom::CURLY | atom::NOT => parts.arguments.len() == 1,
            atom::DOT | atom::COMMA | atom::SEMICOLON | atom::BAR | atom::ARROW => parts.arguments.len() == 2,
            _ => false,
        };
        if is_construct {
            return Err(self.permission_error("define", "dcg_nonterminal", parts.head));
        }
        let head = self.with_lists(parts.head, start, end)?;
        Ok(if parts.module == atom::EMPTY {
            head
        } else {
            self.structure(atom::COLON, &[parts.module.term(), head])
        })
    }

    fn with_lists(&mut self, nonterminal: Term, start: Term, end: Term) -> Result<Term, Exception> {
        let Some((name, arguments)) = nonterminal.as_callable() else {
            return Err(self.type_error("callable", nonterminal));
        };
        if arguments.len() + 2 > crate::term::MAX_ARITY {
            return Err(self.representation_error("max_arity"));
        }
        let argument =
            |at: usize| arguments.get(at).or_else(|| [&start, &end].get(at - arguments.len()).copied());
        Ok(self.structure_with(name, arguments.len() + 2, |at| argument(at).copied()))
    }

    /// If `body` is a list or a string, its elements followed by `rest`.
    fn terminals(&mut self, body: Term, rest: Term) -> Result<Option<Term>, Exception> {
        Ok(match body.view() {
            View::Atom(atom::NIL) => Some(rest),
            View::Compound(atom::DOT, [_, _]) => {
                let items = self.list_items(body)?;
                Some(self.list_with_tail(items, rest))
            }
            View::String(text) => {
                Some(self.list_with_tail(text.chars().map(|code| Term::size(code as usize)), rest))
            }
            _ => None,
        })
    }

    /// The goal that holds if `body` describes the list from `start` to `end`. It binds nothing of theirs.
    pub(crate) fn translate_body(&mut self, body: Term, start: Term, end: Term) -> Result<Term, Exception> {
        let origin = self.r.heap_bytes();
        let mut pending = Vec::new();
        let goal = self.translate_step(body, start, end, &mut pending)?;
        while let Some([hole, body, start, end]) = pending.pop() {
            // A cyclic body has no end but this one.
            self.ensure_bytes(self.r.heap_bytes() - origin + size_of_val(&pending[..]))?;
            let part = self.translate_step(body, start, end, &mut pending)?;
            self.r.bind(hole, part);
        }
        Ok(goal)
    }

    /// Translates the outermost construct, and adds its holes to `pending`.
    fn translate_step(
        &mut self,
        body: Term,
        start: Term,
        end: Term,
        pending: &mut Vec<[Term; 4]>,
    ) -> Result<Term, Exception> {
        if let Some(list) = self.terminals(body, end)? {
            return Ok(self.structure(atom::EQUAL, &[start, list]));
        }
        let mut later = |m: &mut Machine, body, start, end| {
            let hole = m.new_var();
            pending.push([hole, body, start, end]);
            hole
        };
        let consuming_nothing = |m: &mut Machine, goal| {
            let same = m.structure(atom::EQUAL, &[end, start]);
            m.structure(atom::COMMA, &[goal, same])
        };
        Ok(match body.view() {
            View::Var(_) => self.compound("phrase", &[body, start, end]),
            View::Atom(atom::CURLY) => self.structure(atom::EQUAL, &[start, end]),
            View::Atom(atom::CUT) => consuming_nothing(self, body),
            View::Compound(atom::CURLY, &[goal]) => consuming_nothing(self, goal),
            View::Compound(atom::NOT, &[inner]) => {
                let anywhere = self.new_var();
                let inner = later(self, inner, start, anywhere);
                let negation = self.structure(atom::NOT, &[inner]);
                consuming_nothing(self, negation)
            }
            View::Compound(
                name @ (atom::COMMA | atom::ARROW | atom::SOFT_ARROW | atom::SEQUENCE),
                &[left, right],
            ) => {
                let middle = self.new_var();
                let right = later(self, right, middle, end);
                let left = later(self, left, start, middle);
                self.structure(name, &[left, right])
            }
            View::Compound(atom::SEMICOLON | atom::BAR, &[left, right]) => {
                let right = later(self, right, start, end);
                let left = later(self, left, start, end);
                self.structure(atom::SEMICOLON, &[left, right])
            }
            View::Compound(atom::COLON, &[module, inner]) => {
                let inner = later(self, inner, start, end);
                self.structure(atom::COLON, &[module, inner])
            }
            _ => self.with_lists(body, start, end)?,
        })
    }
}
