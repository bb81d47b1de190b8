//! Writes terms as text.
//!
//! What remains to be written is a stack of [`Item`]s, so depth costs no native stack, and the writer can
//! pause: to have its text sent on, or to let the program portray a subterm. A space goes between two
//! tokens only where they would otherwise read as something else.

use super::characters::{Class, class, is_alphanumeric};
use super::cycles::cycle_heads;
use super::number::float_text;
use super::operators::Operator;
use super::quote::{needs_quotes, push_quoted};
use crate::flags::Dialect;
use crate::{Atom, Machine, Term, View, atom};
use rustc_hash::FxHashMap;

/// The options of `write_term/2`.
#[derive(Clone, Debug)]
pub struct WriteOptions {
    pub quoted: bool,
    pub ignore_ops: bool,
    /// Writes `'$VAR'(N)` as a variable's name.
    pub numbervars: bool,
    /// Deeper subterms, and later list elements, are written as `...`. Zero is no limit.
    pub max_depth: usize,
    /// Names for variables. Where a variable has several, the first counts. If every cycle passes through
    /// a term that is named here, the cycles are written with those names.
    pub variable_names: Vec<(String, Term)>,
    /// A term whose operator has a higher priority gets parentheses.
    pub priority: u16,
    /// Puts a space after each comma: `spacing(next_argument)`.
    pub spacing: bool,
    /// Writes a cyclic term as `@(S_1,[S_1=f(S_1)])`, and not as `f(...)`.
    pub cycles: bool,
    /// Pauses at each subterm with [`Progress::Portray`].
    pub portray: bool,
}

impl Default for WriteOptions {
    fn default() -> WriteOptions {
        WriteOptions {
            quoted: false,
            ignore_ops: false,
            numbervars: false,
            max_depth: 0,
            variable_names: Vec::new(),
            priority: 1200,
            spacing: false,
            cycles: false,
            portray: false,
        }
    }
}

impl WriteOptions {
    /// Those of `write/1`.
    pub fn write() -> WriteOptions {
        WriteOptions { numbervars: true, cycles: true, ..WriteOptions::default() }
    }

    /// Those of `writeq/1`.
    pub fn writeq() -> WriteOptions {
        WriteOptions { quoted: true, ..WriteOptions::write() }
    }

    /// Those of `write_canonical/1`.
    pub fn canonical() -> WriteOptions {
        WriteOptions { quoted: true, ignore_ops: true, cycles: true, ..WriteOptions::default() }
    }
}

/// Why [`Writer::resume`] returned.
pub enum Progress {
    Done,
    /// It has added a good deal of text.
    Paused,
    /// This subterm is next, unless [`Writer::skip`] is called.
    Portray(Term),
}

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place {
    max: u16,
    /// An atom that is an operator gets parentheses here.
    operand: bool,
    /// An operator of priority `max` follows, which a term that is open on its right would capture.
    before_equal: bool,
    depth: usize,
}

impl Place {
    fn free(max: u16, depth: usize) -> Place {
        Place { max, operand: false, before_equal: false, depth }
    }

    fn left_of(op: Operator, depth: usize) -> Place {
        Place { max: op.left(), operand: true, before_equal: op.left() == op.priority, depth }
    }

    fn right_of(op: Operator, depth: usize) -> Place {
        Place { max: op.right(), operand: true, before_equal: false, depth }
    }

    fn needs_parentheses(self, op: Operator) -> bool {
        op.priority > self.max || self.before_equal && op.right() == self.max
    }
}

#[derive(Clone, Copy)]
enum Item {
    Term(Term, Place),
    /// A term to write in full: it was offered for portraying, or is the head of a cycle being defined.
    Unfolded(Term, Place),
    Punctuation(&'static str),
    /// The arguments after the first, and their depth.
    Arguments(&'static [Term], usize),
    /// The rest of a list, and the depth of its next element.
    Tail(Term, usize),
    Infix(Atom),
    Postfix(Atom),
}

/// How a compound term is written with an operator.
enum Notation {
    Prefix(Operator),
    Infix(Operator),
    Postfix(Operator),
}

pub struct Writer<'a> {
    options: &'a WriteOptions,
    /// The top of the stack, kept apart so that writing an atomic term allocates nothing.
    next: Option<Item>,
    stack: Vec<Item>,
    names: FxHashMap<Term, &'a str>,
    /// The number of each cycle's head. Without `cycles`, zero until it has been written.
    heads: FxHashMap<Term, usize>,
    last: char,
    after_prefix_operator: bool,
}

/// How much text is added before a pause.
const CHUNK: usize = 1 << 15;

impl<'a> Writer<'a> {
    #[inline]
    pub fn new(term: Term, options: &'a WriteOptions) -> Writer<'a> {
        let term = term.deref();
        let place = Place { operand: options.priority < 999, ..Place::free(options.priority, 1) };
        let mut writer = Writer {
            options,
            next: Some(Item::Term(term, place)),
            stack: Vec::new(),
            names: FxHashMap::default(),
            heads: FxHashMap::default(),
            last: ' ',
            after_prefix_operator: false,
        };
        for (name, variable) in options.variable_names.iter().rev() {
            writer.names.insert(variable.deref(), name);
        }
        if term.is_compound() {
            writer.cut_cycles(term);
        }
        writer
    }

    fn cut_cycles(&mut self, term: Term) {
        let heads = cycle_heads(term);
        if heads.is_empty() || !self.options.cycles {
            return self.heads.extend(heads.into_iter().map(|head| (head, 0)));
        }
        if let Some(Item::Term(_, place)) = self.next
            && heads.iter().all(|head| self.names.contains_key(head))
        {
            self.next = Some(Item::Unfolded(term, place));
            return self.heads.extend(heads.into_iter().map(|head| (head, 1)));
        }
        self.names.retain(|named, _| named.is_var());
        let mut items = vec![Item::Punctuation("@("), Item::Term(term, Place::free(999, 1))];
        for (index, head) in heads.into_iter().enumerate() {
            self.heads.insert(head, index + 1);
            let place = Place::free(699, 1);
            let separator = Item::Punctuation(if index == 0 { ",[" } else { "," });
            items.extend([
                separator,
                Item::Term(head, place),
                Item::Infix(atom::EQUAL),
                Item::Unfolded(head, place),
            ]);
        }
        items.push(Item::Punctuation("])"));
        items.reverse();
        (self.next, self.stack) = (None, items);
    }

    /// Once the writer is done, gives it an acyclic operand to write next, with the same names.
    pub fn continue_with(&mut self, term: Term, max: u16) {
        self.next = Some(Item::Term(term, Place { operand: true, ..Place::free(max, 1) }));
    }

    /// Leaves out the subterm that [`Progress::Portray`] announced.
    pub fn skip(&mut self) {
        (self.next, self.last, self.after_prefix_operator) = (None, ' ', false);
    }

    /// Appends more of the term to `text`.
    pub fn resume(&mut self, m: &Machine, text: &mut String) -> Progress {
        let pause = text.len() + CHUNK;
        while text.len() < pause {
            let Some(item) = self.next.take().or_else(|| self.stack.pop()) else { return Progress::Done };
            match item {
                Item::Term(term, place) => {
                    let term = term.deref();
                    if self.too_deep(place.depth) {
                        self.token(text, "...");
                    } else if !self.heads.is_empty() && self.refer_to_head(text, term) {
                    } else if self.options.portray && !term.is_var() {
                        self.next = Some(Item::Unfolded(term, place));
                        return Progress::Portray(term);
                    } else {
                        self.term(m, text, term, place);
                    }
                }
                Item::Unfolded(term, place) => self.term(m, text, term, place),
                Item::Punctuation(marks) => self.punctuation(text, marks),
                Item::Arguments([], _) => self.punctuation(text, ")"),
                Item::Arguments([first, rest @ ..], depth) => {
                    self.comma(text);
                    self.then(Item::Term(*first, Place::free(999, depth)), Item::Arguments(rest, depth));
                }
                Item::Tail(tail, depth) => self.tail(text, tail.deref(), depth),
                Item::Infix(name) => self.infix(m, text, name),
                Item::Postfix(name) => self.atom(m, text, name),
            }
        }
        Progress::Paused
    }

    /// Appends the full stop that ends a clause.
    pub fn full_stop(&mut self, text: &mut String) {
        self.token(text, ".");
    }

    #[inline]
    fn then(&mut self, first: Item, second: Item) {
        self.next = Some(first);
        self.stack.push(second);
    }

    fn too_deep(&self, depth: usize) -> bool {
        self.options.max_depth != 0 && depth > self.options.max_depth
    }

    /// Writes what stands for `term`, if it is the head of a cycle and is not to be written out here.
    fn refer_to_head(&mut self, text: &mut String, term: Term) -> bool {
        match self.heads.get_mut(&term) {
            None => return false,
            Some(written @ 0) => {
                *written = 1;
                return false;
            }
            Some(&mut number) if self.options.cycles => match self.names.get(&term) {
                Some(name) => self.token(text, name),
                None => self.token(text, &format!("S_{number}")),
            },
            Some(_) => self.token(text, "..."),
        }
        true
    }

    #[inline]
    fn term(&mut self, m: &Machine, text: &mut String, term: Term, place: Place) {
        match term.view() {
            View::Int(value) => self.token(text, itoa::Buffer::new().format(value)),
            View::Big(big) => self.token(text, &big.value().to_string()),
            View::Float(value) => self.token(text, &float_text(value)),
            View::Var(var) => match self.names.get(&var) {
                Some(name) => self.token(text, name),
                None => {
                    self.token(text, "_");
                    self.punctuation(text, itoa::Buffer::new().format(m.variable_id(var)));
                }
            },
            View::String(string) if self.options.quoted => self.quoted(text, string, '"', false),
            View::String(string) => self.token(text, string),
            View::Atom(name) => {
                if place.operand && !m.syntax.operators.get(name).is_empty() {
                    self.open_parenthesis(text);
                }
                self.atom(m, text, name);
            }
            View::Compound(name, arguments) => self.compound(m, text, name, arguments, place),
        }
    }

    fn compound(
        &mut self,
        m: &Machine,
        text: &mut String,
        name: Atom,
        arguments: &'static [Term],
        place: Place,
    ) {
        let depth = place.depth + 1;
        let first = arguments[0];
        let plain = self.options.ignore_ops;
        match (name, arguments) {
            (atom::DOT, &[_, tail]) if !plain || m.flags.dialect == Dialect::Swi => {
                self.punctuation(text, "[");
                return self.then(Item::Term(first, Place::free(999, depth)), Item::Tail(tail, depth + 1));
            }
            (atom::CURLY, [_]) if !plain => {
                self.punctuation(text, "{");
                return self.then(Item::Term(first, Place::free(1200, depth)), Item::Punctuation("}"));
            }
            (atom::DOLLAR_VAR, [_]) if self.options.numbervars => {
                if let Some(number @ 0..) = first.as_int() {
                    self.token(text, char::from(b'A' + (number % 26) as u8).encode_utf8(&mut [0; 4]));
                    if number >= 26 {
                        self.punctuation(text, itoa::Buffer::new().format(number / 26));
                    }
                    return;
                }
                if let Some(name) = first.as_atom().map(|name| m.atoms.text(name))
                    && m.flags.dialect == Dialect::Swi
                    && name.starts_with(|c| class(c) == Class::Capital)
                    && name.chars().all(is_alphanumeric)
                {
                    return self.token(text, name);
                }
            }
            _ => {}
        }
        let Some(notation) = self.notation(m, name, arguments.len()) else {
            self.atom(m, text, name);
            self.punctuation(text, "(");
            return self
                .then(Item::Term(first, Place::free(999, depth)), Item::Arguments(&arguments[1..], depth));
        };
        let (Notation::Prefix(op) | Notation::Infix(op) | Notation::Postfix(op)) = notation;
        if place.needs_parentheses(op) {
            self.open_parenthesis(text);
        }
        match notation {
            Notation::Prefix(_) => {
                self.atom(m, text, name);
                self.after_prefix_operator = true;
                let mut inner = Place::right_of(op, depth);
                if name == atom::MINUS && self.starts_with_digit(m, first, inner) {
                    if m.flags.dialect == Dialect::Swi {
                        self.punctuation(text, " ");
                    } else {
                        self.open_parenthesis(text);
                        inner = Place::free(1200, depth);
                    }
                }
                self.next = Some(Item::Term(first, inner));
            }
            Notation::Infix(_) => {
                self.stack.push(Item::Term(arguments[1], Place::right_of(op, depth)));
                self.then(Item::Term(first, Place::left_of(op, depth)), Item::Infix(name));
            }
            Notation::Postfix(_) => {
                self.then(Item::Term(first, Place::left_of(op, depth)), Item::Postfix(name))
            }
        }
    }

    fn notation(&self, m: &Machine, name: Atom, arity: usize) -> Option<Notation> {
        if self.options.ignore_ops || arity > 2 {
            return None;
        }
        let found = m.syntax.operators.get(name);
        match arity {
            1 => found.postfix.map(Notation::Postfix).or(found.prefix.map(Notation::Prefix)),
            _ => found.infix.map(Notation::Infix),
        }
    }

    /// Whether a `-` before the term would read as the sign of a number.
    fn starts_with_digit(&self, m: &Machine, mut term: Term, mut place: Place) -> bool {
        loop {
            match term.view() {
                View::Int(value) => return value >= 0,
                View::Big(big) => return !big.negative,
                View::Float(value) => return value.is_sign_positive(),
                View::Compound(name, arguments) if !self.heads.contains_key(&term.deref()) => {
                    match self.notation(m, name, arguments.len()) {
                        Some(Notation::Infix(op) | Notation::Postfix(op)) if !place.needs_parentheses(op) => {
                            (term, place) = (arguments[0], Place::left_of(op, 0));
                        }
                        _ => return false,
                    }
                }
                _ => return false,
            }
        }
    }

    fn tail(&mut self, text: &mut String, tail: Term, depth: usize) {
        match tail.as_cons() {
            _ if tail == Term::NIL => self.punctuation(text, "]"),
            Some(_) if self.too_deep(depth) => self.punctuation(text, "|...]"),
            Some((head, rest)) if self.heads.is_empty() || self.continues_list(tail) => {
                self.comma(text);
                self.then(Item::Term(head, Place::free(999, depth)), Item::Tail(rest, depth + 1));
            }
            _ => {
                self.punctuation(text, "|");
                self.then(Item::Term(tail, Place::free(999, depth - 1)), Item::Punctuation("]"));
            }
        }
    }

    /// Whether a list cell is written as more elements, and not as a reference to a cycle.
    fn continues_list(&mut self, cell: Term) -> bool {
        self.heads.get_mut(&cell).is_none_or(|number| {
            let unwritten = *number == 0;
            *number = (*number).max(1);
            unwritten
        })
    }

    fn infix(&mut self, m: &Machine, text: &mut String, name: Atom) {
        match name {
            atom::COMMA => self.comma(text),
            atom::BAR => self.punctuation(text, "|"),
            _ if m.atoms.text(name).starts_with(|c| class(c) == Class::Symbol || matches!(c, ';' | '!')) => {
                self.atom(m, text, name);
            }
            _ if m.flags.dialect == Dialect::Swi && !is_alphanumeric(self.last) => self.atom(m, text, name),
            _ => {
                self.punctuation(text, " ");
                self.atom(m, text, name);
                self.punctuation(text, " ");
            }
        }
    }

    #[inline]
    fn atom(&mut self, m: &Machine, text: &mut String, name: Atom) {
        let name = m.atoms.text(name);
        if self.options.quoted && needs_quotes(name) {
            self.quoted(text, name, '\'', m.flags.dialect != Dialect::Swi);
        } else {
            self.token(text, name);
        }
    }

    fn quoted(&mut self, text: &mut String, content: &str, quote: char, doubling: bool) {
        if self.last == quote || quote == '\'' && self.last.is_ascii_digit() {
            text.push(' ');
        }
        push_quoted(text, content, quote, doubling);
        (self.last, self.after_prefix_operator) = (quote, false);
    }

    /// Opens a parenthesis, which closes after whatever is pushed next.
    fn open_parenthesis(&mut self, text: &mut String) {
        self.punctuation(text, if self.after_prefix_operator { " (" } else { "(" });
        self.stack.push(Item::Punctuation(")"));
    }

    #[inline]
    fn comma(&mut self, text: &mut String) {
        self.punctuation(text, if self.options.spacing { ", " } else { "," });
    }

    /// Appends a token, after a space if it would join the last one.
    #[inline]
    fn token(&mut self, text: &mut String, token: &str) {
        let Some(first) = token.chars().next() else { return };
        let joins = if is_alphanumeric(first) {
            is_alphanumeric(self.last)
        } else {
            class(first) == Class::Symbol && class(self.last) == Class::Symbol
        };
        if joins {
            text.push(' ');
        }
        self.punctuation(text, token);
    }

    /// Appends text that needs no space before it.
    #[inline]
    pub fn punctuation(&mut self, text: &mut String, marks: &str) {
        text.push_str(marks);
        (self.last, self.after_prefix_operator) = (marks.chars().next_back().unwrap_or(' '), false);
    }
}

impl Machine {
    /// The term as text. A term with much sharing can be far longer as text than it is in memory, so text
    /// past an eighth of the memory limit is cut off with `...`.
    pub fn write_to_string(&self, term: Term, options: &WriteOptions) -> String {
        let mut writer = Writer::new(term, options);
        let mut text = String::new();
        while !matches!(writer.resume(self, &mut text), Progress::Done) {
            if text.len() > self.memory_limit() / 8 {
                return text + "...";
            }
        }
        text
    }

    /// The text that `writeq/1` writes.
    pub fn quoted(&self, term: Term) -> String {
        self.write_to_string(term, &WriteOptions::writeq())
    }
}
