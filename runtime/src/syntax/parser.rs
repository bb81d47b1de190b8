//! Operator-precedence parsing, with the unfinished terms on a stack of its own.
//!
//! The parser alternates between two steps. [`Reader::operand`] reads up to the first complete term,
//! pushing a [`Pending`] for each bracket and prefix operator on the way. [`Reader::term`] then extends that
//! term with the operators that follow, and hands it to the newest `Pending` when none fits.

use super::SyntaxError;
use super::characters::unquote;
use super::lexer::{Lexer, TokenKind};
use super::number::token_value;
use super::operators::{Operator, OperatorType};
use super::reader::Reader;
use crate::flags::{Dialect, DoubleQuotes};
use crate::term::MAX_ARITY;
use crate::{Atom, Machine, Term, atom};

/// What the place of a term allows.
#[derive(Clone, Copy)]
pub(super) struct Context {
    max: u16,
    /// Whether `,` and `|` end the term rather than act as operators.
    in_sequence: bool,
}

impl Context {
    const WHOLE: Context = Context { max: 1200, in_sequence: false };
    /// The standard stops at 999, but programs for SWI-Prolog write `findall(X, a ; b, Xs)`.
    const ITEM: Context = Context { max: 1200, in_sequence: true };
}

/// A term that waits for one of its parts.
#[derive(Clone, Copy)]
pub(super) struct Pending {
    pub shape: Shape,
    /// The context of the waiting term itself.
    outer: Context,
}

/// `first` is where the term's finished parts start in [`Reader::items`].
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Prefix { name: Atom, priority: u16 },
    Infix { name: Atom, priority: u16, left: Term },
    Arguments { name: Atom, first: usize },
    Elements { first: usize },
    Tail { first: usize },
    Parentheses,
    Braces,
}

impl Reader<'_> {
    /// Reads from the current token to the end of the clause.
    pub(super) fn term(&mut self, m: &mut Machine, open_ended: bool) -> Result<Term, SyntaxError> {
        let mut context = Context::WHOLE;
        'operand: loop {
            let mut term = self.operand(m, &mut context)?;
            let mut priority = 0;
            loop {
                let kind = self.lexer.kind;
                if let Some((name, op, infix)) = self.following_operator(m, context)
                    && op.priority <= context.max
                    && priority <= op.left()
                {
                    self.lexer.advance();
                    if infix {
                        let shape = Shape::Infix { name, priority: op.priority, left: term };
                        self.open(shape, &mut context, |outer| Context { max: op.right(), ..outer });
                        continue 'operand;
                    }
                    (term, priority) = (m.structure(name, &[term]), op.priority);
                    continue;
                }
                let Some(top) = self.pending.last_mut() else {
                    let ends = kind == TokenKind::End || open_ended && kind == TokenKind::EndOfText;
                    return if ends { Ok(term) } else { Err(self.unexpected_after_term(m)) };
                };
                let outer = top.outer;
                (term, priority) = match (top.shape, kind) {
                    (Shape::Prefix { name, priority }, _) => (m.structure(name, &[term]), priority),
                    (Shape::Infix { name, priority, left }, _) => {
                        (m.structure(name, &[left, term]), priority)
                    }
                    (Shape::Arguments { .. } | Shape::Elements { .. }, TokenKind::Comma) => {
                        self.items.push(term);
                        self.lexer.advance();
                        continue 'operand;
                    }
                    (Shape::Elements { first }, TokenKind::Bar) => {
                        top.shape = Shape::Tail { first };
                        self.items.push(term);
                        self.lexer.advance();
                        continue 'operand;
                    }
                    (shape, _) => {
                        let whole = self.close(m, shape, term)?;
                        self.lexer.advance();
                        (whole, 0)
                    }
                };
                context = outer;
                self.pending.pop();
            }
        }
    }

    #[inline(always)]
    fn open(&mut self, shape: Shape, context: &mut Context, inner: impl FnOnce(Context) -> Context) {
        self.pending.push(Pending { shape, outer: *context });
        *context = inner(*context);
    }

    /// Finishes a bracketed term, if the current token is its closing bracket.
    #[inline(always)]
    fn close(&mut self, m: &mut Machine, shape: Shape, last: Term) -> Result<Term, SyntaxError> {
        Ok(match (shape, self.lexer.kind) {
            (Shape::Arguments { name, first }, TokenKind::Close) => {
                self.items.push(last);
                if self.items.len() - first > MAX_ARITY {
                    let message = format!("a term can have at most {MAX_ARITY} arguments");
                    return Err(SyntaxError::new(message, self.lexer.span()));
                }
                let term = m.structure(name, &self.items[first..]);
                self.items.truncate(first);
                term
            }
            (Shape::Elements { first }, TokenKind::CloseList) => {
                m.list(self.items.drain(first..).chain([last]))
            }
            (Shape::Tail { first }, TokenKind::CloseList) => {
                m.list_with_tail(self.items.drain(first..), last)
            }
            (Shape::Parentheses, TokenKind::Close) => last,
            (Shape::Braces, TokenKind::CloseCurly) => m.structure(atom::CURLY, &[last]),
            _ => return Err(self.unexpected_after_term(m)),
        })
    }

    /// The infix or postfix operator that the current token names, and whether it is infix.
    #[inline(always)]
    fn following_operator(&mut self, m: &Machine, context: Context) -> Option<(Atom, Operator, bool)> {
        let name = match self.lexer.kind {
            TokenKind::Comma if !context.in_sequence => atom::COMMA,
            TokenKind::Bar if !context.in_sequence => atom::BAR,
            TokenKind::Name | TokenKind::QuotedName => known_name(m, &self.lexer, &mut self.unquoted)?,
            _ => return None,
        };
        let found = m.syntax.operators.get(name);
        found.infix.map(|op| (name, op, true)).or(found.postfix.map(|op| (name, op, false)))
    }

    /// Reads up to the end of the first term that is complete by itself.
    #[inline(always)]
    fn operand(&mut self, m: &mut Machine, context: &mut Context) -> Result<Term, SyntaxError> {
        loop {
            let (kind, start) = (self.lexer.kind, self.lexer.start);
            let name = match kind {
                TokenKind::Name => m.atoms.intern_transient(self.lexer.source()),
                TokenKind::QuotedName => {
                    m.atoms.intern_transient(unquote(self.lexer.source(), &mut self.unquoted))
                }
                TokenKind::Open => {
                    self.lexer.advance();
                    self.open(Shape::Parentheses, context, |_| Context::WHOLE);
                    continue;
                }
                TokenKind::OpenList => {
                    if self.lexer.advance() != TokenKind::CloseList {
                        self.open(Shape::Elements { first: self.items.len() }, context, |_| Context::ITEM);
                        continue;
                    }
                    atom::NIL
                }
                TokenKind::OpenCurly => {
                    if self.lexer.advance() != TokenKind::CloseCurly {
                        self.open(Shape::Braces, context, |_| Context::WHOLE);
                        continue;
                    }
                    atom::CURLY
                }
                _ => {
                    let term = match kind {
                        TokenKind::Integer | TokenKind::Float => token_value(m, &self.lexer, false)?,
                        TokenKind::Variable => self.variable(m),
                        TokenKind::DoubleQuoted => self.text(m, m.flags.double_quotes),
                        TokenKind::BackQuoted => self.text(m, DoubleQuotes::Codes),
                        _ => return Err(self.expected_term()),
                    };
                    self.lexer.advance();
                    return Ok(term);
                }
            };
            if self.lexer.opens_arguments() {
                self.lexer.position += 1;
                self.lexer.advance();
                self.open(Shape::Arguments { name, first: self.items.len() }, context, |_| Context::ITEM);
                continue;
            }
            let next = self.lexer.advance();
            if !starts_term(next) {
                return Ok(name.term());
            }
            if name == atom::MINUS
                && matches!(next, TokenKind::Integer | TokenKind::Float)
                && !(m.flags.dialect == Dialect::Swi && self.lexer.follows_layout())
            {
                let number = token_value(m, &self.lexer, true)?;
                self.lexer.advance();
                return Ok(number);
            }
            let Some(op) = self.prefix_operator(m, name, *context) else { return Ok(name.term()) };
            if op.priority > context.max {
                return Err(self.prefix_clash(m.atoms.text(name), start));
            }
            let shape = Shape::Prefix { name, priority: op.priority };
            self.open(shape, context, |outer| Context { max: op.right(), ..outer });
        }
    }

    /// The prefix operator `name`, unless the current token shows that `name` is a plain atom here.
    fn prefix_operator(&mut self, m: &Machine, name: Atom, context: Context) -> Option<Operator> {
        let Some(op) = m.syntax.operators.get(name).prefix else { return self.declaration_keyword(m, name) };
        let Some(next) = known_name(m, &self.lexer, &mut self.unquoted) else { return Some(op) };
        let next = m.syntax.operators.get(next);
        if next.infix.is_none() {
            return Some(op);
        }
        // In `[table-3]`, a declaration's keyword is somebody's data.
        let max = if context.in_sequence { context.max.min(999) } else { context.max };
        if op.priority > max && !self.lexer.follows_layout() {
            return None;
        }
        let is_sign = self.lexer.source() == "-" && self.lexer.byte(self.lexer.position).is_ascii_digit();
        if is_sign
            || next.prefix.is_some_and(|inner| inner.priority <= op.right())
            || self.lexer.opens_arguments()
        {
            return Some(op);
        }
        // The next name is an infix operator in `- = x`, and an operand in `dynamic mod/2` and `f(- =)`.
        let mut ahead = self.lexer.clone();
        let has_operand = starts_term(ahead.advance())
            && known_name(m, &ahead, &mut self.unquoted).is_none_or(|third| {
                let third = m.syntax.operators.get(third);
                third.infix.is_none()
                    || third.prefix.is_some()
                    || ahead.opens_arguments()
                    || !starts_term(ahead.advance())
            });
        (!has_operand).then_some(op)
    }

    /// Other systems make operators of these words. Here they act as such only where they start a directive
    /// and are followed by a plain name, which would otherwise be an error.
    fn declaration_keyword(&mut self, m: &Machine, name: Atom) -> Option<Operator> {
        const KEYWORDS: [&str; 6] =
            ["public", "mode", "block", "thread_local", "module_transparent", "chr_constraint"];
        let is_keyword =
            matches!(self.pending[..], [Pending { shape: Shape::Prefix { name: atom::NECK, .. }, .. }])
                && matches!(self.lexer.kind, TokenKind::Name | TokenKind::QuotedName)
                && KEYWORDS.contains(&m.atoms.text(name))
                && known_name(m, &self.lexer, &mut self.unquoted)
                    .is_none_or(|next| m.syntax.operators.get(next).is_empty());
        is_keyword.then_some(Operator { priority: 1150, kind: OperatorType::Fx })
    }

    fn text(&mut self, m: &mut Machine, form: DoubleQuotes) -> Term {
        let text = unquote(self.lexer.source(), &mut self.unquoted);
        match form {
            DoubleQuotes::Codes => m.list(text.chars().map(|c| Term::int(c as i64))),
            DoubleQuotes::Chars => {
                let first = self.items.len();
                self.items.extend(text.chars().map(|c| m.transient_atom(c.encode_utf8(&mut [0; 4]))));
                m.list(self.items.drain(first..))
            }
            DoubleQuotes::Atom => m.transient_atom(text),
            DoubleQuotes::String => m.string(text),
        }
    }
}

#[inline(always)]
pub(super) fn starts_term(kind: TokenKind) -> bool {
    use TokenKind::{Bar, Close, CloseCurly, CloseList, Comma, End, EndOfText};
    !matches!(kind, Close | CloseList | CloseCurly | Comma | Bar | End | EndOfText)
}

/// The atom that the current token names, if it could be an operator. A quoted `,` or `|` never is.
pub(super) fn known_name(m: &Machine, lexer: &Lexer, buffer: &mut String) -> Option<Atom> {
    match lexer.kind {
        TokenKind::Name => m.atoms.find(lexer.source()),
        TokenKind::QuotedName => m
            .atoms
            .find(unquote(lexer.source(), buffer))
            .filter(|&name| name != atom::COMMA && name != atom::BAR),
        _ => None,
    }
}
