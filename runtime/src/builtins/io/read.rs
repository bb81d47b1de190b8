//! Reading terms, from streams and from text.

use crate::flags::DoubleQuotes;
use crate::stream::Content;
use crate::syntax::{NamedVariable, Reader, WriteOptions};
use crate::term::walk;
use crate::{Exception, Machine, Outcome, Term, atom};

builtins! {
    "Reading terms";

    /// Reads a term and its full stop from the current input stream, or end_of_file.
    Effect "read(?Term)" |m, term| { m.read_with_options(None, term, Term::NIL) }

    /// Reads a term and its full stop from Stream, or end_of_file.
    Effect "read(+Stream, ?Term)" |m, stream, term| { m.read_with_options(Some(stream), term, Term::NIL) }

    /// As read_term/3, from the current input stream.
    Effect "read_term(?Term, +Options)" |m, term, options| { m.read_with_options(None, term, options) }

    /// As read/2, with the options variables(Vs), variable_names(Pairs), singletons(Pairs),
    /// double_quotes(Form) and syntax_errors(error, fail, quiet or dec10).
    Effect "read_term(+Stream, ?Term, +Options)" |m, stream, term, options| {
        m.read_with_options(Some(stream), term, options)
    }

    /// Term is what Text reads as, with the options of read_term/3. The full stop is optional.
    Effect "read_term_from_atom(+Text, -Term, +Options)" |m, text, term, options| {
        let options = m.read_options(options)?;
        m.read_from_text(text, term, &options)
    }

    /// Term is what Text reads as, and Bindings has Name = Variable for each of its named variables.
    Effect "atom_to_term(+Text, -Term, -Bindings)" |m, text, term, bindings| {
        let options = ReadOptions { reports: vec![(Report::Names, bindings)], ..ReadOptions::default() };
        m.read_from_text(text, term, &options)
    }

    /// Reads Term from Atom or, if Atom is unbound, writes it there as writeq/1 does.
    Effect "term_to_atom(?Term, ?Atom)" |m, term, text| { m.convert_term(term, text, Machine::transient_atom) }

    /// As term_to_atom/2, with a string.
    Effect "term_string(?Term, ?String)" |m, term, text| { m.convert_term(term, text, Machine::string) }
}

/// A list that an option asks for.
#[derive(Clone, Copy)]
enum Report {
    Variables,
    Names,
    Singletons,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum OnError {
    #[default]
    Raise,
    /// Warn and fail.
    Fail,
    /// Fail.
    Quiet,
    /// Warn and read the next term.
    Retry,
}

const ON_ERROR: &[(&str, OnError)] = &[
    ("error", OnError::Raise),
    ("fail", OnError::Fail),
    ("quiet", OnError::Quiet),
    ("dec10", OnError::Retry),
];

const DOUBLE_QUOTES: &[(&str, DoubleQuotes)] = &[
    ("codes", DoubleQuotes::Codes),
    ("chars", DoubleQuotes::Chars),
    ("atom", DoubleQuotes::Atom),
    ("string", DoubleQuotes::String),
];

#[derive(Default)]
struct ReadOptions {
    reports: Vec<(Report, Term)>,
    double_quotes: Option<DoubleQuotes>,
    on_error: OnError,
}

impl Machine {
    fn read_options(&mut self, list: Term) -> Result<ReadOptions, Exception> {
        let mut options = ReadOptions::default();
        for option in self.option_list(list)? {
            let (name, setting) = self.setting(option, "read_option")?;
            match name.as_str() {
                "variables" => options.reports.push((Report::Variables, setting.value)),
                "variable_names" => options.reports.push((Report::Names, setting.value)),
                "singletons" => options.reports.push((Report::Singletons, setting.value)),
                "double_quotes" => options.double_quotes = Some(self.chosen(setting, DOUBLE_QUOTES)?),
                "syntax_errors" => options.on_error = self.chosen(setting, ON_ERROR)?,
                // Operators and flags are the same in every module.
                "module" if setting.value.as_atom().is_some() => {}
                _ => return Err(self.unknown_setting(setting)),
            }
        }
        Ok(options)
    }

    /// The term, and after it each list that the options ask for.
    fn reports(
        &mut self,
        term: Term,
        variables: &[NamedVariable],
        options: &ReadOptions,
    ) -> (Term, Vec<Term>) {
        let lists = options.reports.iter().map(|&(report, _)| {
            let items = match report {
                Report::Variables => walk::variables(&[term]),
                Report::Names | Report::Singletons => variables
                    .iter()
                    .filter(|variable| matches!(report, Report::Names) || variable.occurrences == 1)
                    .map(|variable| {
                        let name = self.transient_atom(variable.name);
                        self.structure(atom::EQUAL, &[name, variable.term])
                    })
                    .collect(),
            };
            self.list(items)
        });
        (term, lists.collect())
    }

    /// Runs `read` as the options say, and unifies what it gives.
    fn read_as_told(
        &mut self,
        term: Term,
        options: &ReadOptions,
        can_retry: bool,
        mut read: impl FnMut(&mut Machine) -> Result<(Term, Vec<Term>), Exception>,
    ) -> Outcome {
        loop {
            let usual = self.flags.double_quotes;
            self.flags.double_quotes = options.double_quotes.unwrap_or(usual);
            let result = read(self);
            self.flags.double_quotes = usual;
            let error = match result {
                Ok((found, lists)) => {
                    let mut wanted = options.reports.iter().zip(lists);
                    return Ok(
                        self.unify(term, found) && wanted.all(|(report, list)| self.unify(report.1, list))
                    );
                }
                Err(error) if options.on_error == OnError::Raise => return Err(error),
                Err(error) => error,
            };
            let Some(warning) = self.syntax_warning(&error) else { return Err(error) };
            if options.on_error != OnError::Quiet {
                self.streams.write_error(&warning);
            }
            if options.on_error != OnError::Retry || !can_retry {
                return Ok(false);
            }
        }
    }

    /// The line that reports `error`, if it is a syntax error.
    fn syntax_warning(&mut self, error: &Exception) -> Option<String> {
        let [formal, context] = self.ball(error)?.matches(atom::ERROR)?;
        let [message] = formal.matches(self.atoms.intern("syntax_error"))?;
        let text = |term| self.write_to_string(term, &WriteOptions::write());
        let place = context.matches(atom::CONTEXT).map(|[_, place]| text(place) + ": ").unwrap_or_default();
        Some(format!("warning: {place}syntax error: {}\n", text(message)))
    }

    fn read_with_options(&mut self, stream: Option<Term>, term: Term, options: Term) -> Outcome {
        if stream.is_some_and(Term::is_var) {
            return Err(Exception::Instantiation);
        }
        let options = self.read_options(options)?;
        let handle = self.input_stream(stream, Content::Text)?;
        self.read_as_told(term, &options, true, |m| {
            m.read_from_stream(handle, |m, term, variables| m.reports(term, variables, &options))
        })
    }

    fn read_from_text(&mut self, text: Term, term: Term, options: &ReadOptions) -> Outcome {
        let text = if text.is_nil() { "[]".to_owned() } else { self.text_of(text)? };
        self.read_as_told(term, options, false, |m| {
            let mut reader = Reader::at(&text, 0);
            let read = reader.only_term(m).map_err(|error| m.syntax_error(&error))?;
            let found = read.map_or(atom::END_OF_FILE.term(), |read| read.term);
            Ok(m.reports(found, reader.variables(), options))
        })
    }

    fn convert_term(&mut self, term: Term, text: Term, make: fn(&mut Machine, &str) -> Term) -> Outcome {
        if !text.is_var() {
            return self.read_from_text(text, term, &ReadOptions::default());
        }
        let mut written = String::new();
        self.push_term(&mut written, term, &WriteOptions::writeq())?;
        let written = make(self, &written);
        Ok(self.unify(text, written))
    }
}
