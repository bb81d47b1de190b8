//! `format/1,2,3`.

use super::characters::Unit;
use super::columns::Columns;
use super::numerals::{push_fixed_integer, push_float, push_scaled};
use crate::arithmetic::Number;
use crate::stream::Content;
use crate::syntax::WriteOptions;
use crate::term::walk::skip_list;
use crate::{Exception, Machine, Outcome, Term, View};
use dashu_int::IBig;
use std::str::Chars;

builtins! {
    "Formatted output";

    /// As format/2, with no arguments.
    Effect "format(+Format)" |m, format| { m.format_to_stream(None, format, Term::NIL) }

    /// Writes the text Format, with its directives replaced by Arguments: a list, or one term that is not a
    /// list. Among the directives are ~w, ~q, ~p, ~a, ~s, ~d, ~2f, ~n, and ~t with the column stops ~N| and ~N+.
    Effect "format(+Format, @Arguments)" |m, format, arguments| { m.format_to_stream(None, format, arguments) }

    /// As format/2, to a stream or to a sink of with_output_to/2, such as atom(A).
    Effect "format(+Output, +Format, @Arguments)" |m, output, format, arguments| {
        let Some(sink) = m.as_sink(output) else { return m.format_to_stream(Some(output), format, arguments) };
        let mut text = String::new();
        Ok(m.format(&mut text, 0, format, arguments)? && m.fill_sink(sink, &text)?)
    }
}

impl Machine {
    /// What was formatted before an error is still written.
    fn format_to_stream(&mut self, stream: Option<Term>, format: Term, arguments: Term) -> Outcome {
        let handle = self.output_stream(stream, Content::Text)?;
        let mut text = std::mem::take(&mut self.streams.spare_text);
        let column = self.column(handle);
        let outcome = self.format(&mut text, column, format, arguments);
        let written = self.put_text(handle, &text);
        self.return_spare_text(text);
        written.and(outcome)
    }

    /// Formats into the empty `text`, as if from `column`. Fails if the goal of a `~@` does.
    pub fn format(&mut self, text: &mut String, column: usize, format: Term, arguments: Term) -> Outcome {
        let format = self.text_of(format)?;
        let arguments =
            if skip_list(arguments).1.is_nil() { arguments } else { self.cons(arguments, Term::NIL) };
        let mut formatter = Formatter { m: self, text, arguments, columns: Columns::new(column) };
        let mut rest = format.as_str();
        while let Some(tilde) = rest.bytes().position(|byte| byte == b'~') {
            formatter.text.push_str(&rest[..tilde]);
            let mut directive = rest[tilde + 1..].chars();
            if !formatter.directive(&mut directive)? {
                return Ok(false);
            }
            rest = directive.as_str();
        }
        formatter.text.push_str(rest);
        if formatter.arguments.is_nil() { Ok(true) } else { Err(formatter.error("too many arguments")) }
    }
}

struct Formatter<'a> {
    m: &'a mut Machine,
    text: &'a mut String,
    /// The list of those that are left.
    arguments: Term,
    columns: Columns,
}

impl Formatter<'_> {
    fn error(&mut self, message: &str) -> Exception {
        let message = self.m.transient_atom(message);
        self.m.error("format", &[message])
    }

    fn argument(&mut self) -> Result<Term, Exception> {
        let (first, rest) = self.arguments.as_cons().ok_or_else(|| self.error("not enough arguments"))?;
        self.arguments = rest;
        Ok(first.deref())
    }

    /// Reads the number that may follow a `~`: digits, `*` for an argument, or a back quote and a character.
    fn numeric_argument(&mut self, rest: &mut Chars) -> Result<Option<usize>, Exception> {
        let text = rest.as_str();
        Ok(match text.bytes().next() {
            Some(b'*') => {
                rest.next();
                let argument = self.argument()?;
                if argument.as_int().is_some_and(|count| count < 0) {
                    return Err(self.m.domain_error("not_less_than_zero", argument));
                }
                Some(self.m.count(argument)?)
            }
            Some(b'`') => rest.nth(1).map(|c| c as usize),
            Some(b'0'..=b'9') => {
                let (digits, after) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
                *rest = after.chars();
                Some(digits.parse().unwrap_or(usize::MAX))
            }
            _ => None,
        })
    }

    /// Carries out the directive that `rest` starts with, after its `~`.
    fn directive(&mut self, rest: &mut Chars) -> Outcome {
        let number = self.numeric_argument(rest)?;
        let Some(letter) = rest.next() else {
            return Err(self.error("the format ends in the middle of a directive"));
        };
        if letter != 't' {
            self.m.ensure_bytes(number.unwrap_or(0).saturating_add(self.text.len()).saturating_mul(4))?;
        }
        match letter {
            'w' => self.term(&WriteOptions::write())?,
            'q' => self.term(&WriteOptions::writeq())?,
            'p' => self.term(&self.m.print_options())?,
            'k' => self.term(&WriteOptions::canonical())?,
            'W' => {
                let (term, options) = (self.argument()?, self.argument()?);
                let (options, ending) = self.m.write_options(options)?;
                self.m.write_through(self.text, None, term, &options, ending)?;
            }
            'a' | 's' => {
                let term = self.argument()?;
                match term.view() {
                    View::Atom(name) if letter == 'a' => self.text.push_str(self.m.atoms.text(name)),
                    View::Compound(..) if letter == 'a' && term.as_cons().is_none() => {
                        return Err(self.m.type_error("atomic", term));
                    }
                    _ => self.m.push_text(term, self.text)?,
                }
            }
            'c' => {
                let code = self.argument()?;
                let c = self.m.output_item(code, Unit::Code)?;
                self.text.extend(std::iter::repeat_n(c, number.unwrap_or(1)));
            }
            'd' => self.decimal(number.unwrap_or(0), None)?,
            'D' => self.decimal(number.unwrap_or(0), Some((',', 3)))?,
            'I' => self.decimal(0, Some(('_', number.unwrap_or(3))))?,
            'f' | 'e' | 'g' => self.float(letter, number.unwrap_or(6))?,
            'r' | 'R' => self.radix(number.unwrap_or(8), letter == 'R')?,
            'n' => self.text.extend(std::iter::repeat_n('\n', number.unwrap_or(1))),
            'N' if self.columns.column(self.text) > 0 => self.text.push('\n'),
            'N' => {}
            '~' => self.text.push('~'),
            'i' => drop(self.argument()?),
            't' => {
                let fill = number.map_or(Some(' '), |code| char::from_u32(code.try_into().ok()?));
                let fill = fill.ok_or_else(|| self.m.representation_error("character_code"))?;
                self.columns.add_fill(self.text, fill);
            }
            '|' | '+' => {
                let column = self.columns.column(self.text);
                let stop = match letter {
                    '|' => number.unwrap_or(column),
                    _ => self.columns.previous_stop() + number.unwrap_or(8),
                };
                self.columns.stop_at(self.text, stop);
            }
            '@' => {
                let (goal, column) = (self.argument()?, self.columns.column(self.text));
                let (succeeded, written) = self.m.scoped(|m| {
                    let caller = m.engine.caller;
                    let goal =
                        if m.is_systems(caller) { goal } else { m.qualified(m.program[caller].module, goal) };
                    m.capture(goal, column)
                })?;
                self.text.push_str(&written);
                return Ok(succeeded);
            }
            _ => return Err(self.error(&format!("unknown directive ~{letter}"))),
        }
        Ok(true)
    }

    fn term(&mut self, options: &WriteOptions) -> Result<(), Exception> {
        let term = self.argument()?;
        self.m.push_term(self.text, term, options)
    }

    fn number(&mut self) -> Result<Number, Exception> {
        let expression = self.argument()?;
        self.m.value(expression)
    }

    fn not_an_integer(&mut self, value: f64) -> Exception {
        let culprit = self.m.float(value);
        self.m.type_error("integer", culprit)
    }

    fn decimal(&mut self, decimals: usize, groups: Option<(char, usize)>) -> Result<(), Exception> {
        match self.number()? {
            Number::Int(value) => push_scaled(self.text, itoa::Buffer::new().format(value), decimals, groups),
            Number::Big(value) => push_scaled(self.text, &value.to_string(), decimals, groups),
            Number::Float(value) => return Err(self.not_an_integer(value)),
        }
        Ok(())
    }

    fn float(&mut self, style: char, precision: usize) -> Result<(), Exception> {
        match self.number()? {
            Number::Int(value) if style == 'f' => {
                push_fixed_integer(self.text, &value.to_string(), precision)
            }
            Number::Big(value) if style == 'f' => {
                push_fixed_integer(self.text, &value.to_string(), precision)
            }
            number => push_float(self.text, number.to_float(), style, precision),
        }
        Ok(())
    }

    fn radix(&mut self, radix: usize, capitals: bool) -> Result<(), Exception> {
        if !(2..=36).contains(&radix) {
            return Err(self.m.domain_error("radix", Term::size(radix)));
        }
        let value = match self.number()? {
            Number::Int(value) => IBig::from(value),
            Number::Big(value) => value,
            Number::Float(value) => return Err(self.not_an_integer(value)),
        };
        let digits = value.in_radix(radix as u32).to_string();
        self.text.push_str(&if capitals { digits.to_ascii_uppercase() } else { digits });
        Ok(())
    }
}
