//! Whatever is written with quotes reads back as the same term, under any table of operators.

use andor_runtime::flags::{Dialect, DoubleQuotes};
use andor_runtime::stream::STANDARD_OUTPUT;
use andor_runtime::syntax::WriteOptions;
use andor_runtime::{Machine, Term, atom};
use fastrand::Rng;

const TABLES: u64 = 150;
const TERMS_PER_TABLE: usize = 200;

/// Each writes `Term` so that it can be read, and all but the last need a full stop added.
const WRITERS: [&str; 5] = [
    "Term-writeq(Term)",
    "Term-print(Term)",
    "Term-write_canonical(Term)",
    "Term-write_term(Term, [quoted(true), spacing(next_argument), priority(999)])",
    "Term-portray_clause(t(Term))",
];

/// Names that could join their neighbours, or be taken for punctuation or for part of a number.
const NAMES: &[&str] = &[
    "a", "f", "e", "x", "b1", "Inf", "A", "_", "", " ", "a b", "é", "É", "→", "'", "\"", "\n", "\\", "0",
    "[]", "{}", ",", "|", ";", "!", ".", "..", "(", "%", "/*", "/", "*", "+", "-", "--", "^", "**", "=", ":",
    ":-", "?-", "->", "\\+", "mod", "is", "dynamic", "&&",
];

const TYPES: [&str; 7] = ["fx", "fy", "xfx", "xfy", "yfx", "xf", "yf"];
const PRIORITIES: [i64; 10] = [0, 1, 199, 200, 200, 500, 700, 999, 1000, 1200];

struct Generator<'a> {
    m: &'a mut Machine,
    rng: Rng,
    /// A few of the names, so that they meet each other often.
    names: Vec<&'static str>,
    variables: Vec<Term>,
}

impl Generator<'_> {
    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn text(&mut self) -> String {
        let character = |rng: &mut Rng| match rng.u8(..4) {
            0 => rng.char(..),
            1 => rng.char('\0'..'\u{2100}'),
            _ => rng.char('\0'..='\x7f'),
        };
        (0..self.rng.usize(..4)).map(|_| character(&mut self.rng)).collect()
    }

    fn name(&mut self) -> String {
        if self.rng.u8(..16) == 0 {
            self.text()
        } else {
            self.names[self.rng.usize(..self.names.len())].to_owned()
        }
    }

    fn leaf(&mut self) -> Term {
        match self.rng.u8(..16) {
            0..=2 => Term::int(self.rng.i64(-2..=16)),
            3 => self.m.integer(self.rng.i64(..) >> self.rng.u8(..8)),
            4 => self.m.big_integer(&self.rng.i128(..).into()),
            5 => {
                let value = self.pick(&[0.0, -0.0, 1.0, -1.5, 1e15, 1e-5, 5e-324, f64::MAX, f64::INFINITY]);
                self.m.float(value)
            }
            6 => self.m.float(Some(f64::from_bits(self.rng.u64(..))).filter(|x| !x.is_nan()).unwrap_or(0.1)),
            7 => {
                let text = self.text();
                self.m.string(&text)
            }
            8 => self.variables[self.rng.usize(..self.variables.len())],
            _ => {
                let name = self.name();
                self.m.atom(&name)
            }
        }
    }

    fn term(&mut self, depth: usize) -> Term {
        let (name, arity) = match self.rng.u8(..16) {
            _ if depth == 0 => return self.leaf(),
            0..=2 => return self.leaf(),
            3 => (".".to_owned(), 2),
            4 => ("{}".to_owned(), 1),
            5 => ("-".to_owned(), 1),
            _ => (self.name(), self.pick(&[1, 1, 1, 2, 2, 2, 3])),
        };
        let arguments: Vec<Term> = (0..arity).map(|_| self.term(depth - 1)).collect();
        self.m.compound(&name, &arguments)
    }

    /// Declares random operators. Returns those that the standard allows.
    fn declare_operators(&mut self) -> Vec<String> {
        let declare = |_| {
            let (priority, kind, name) = (self.pick(&PRIORITIES), self.pick(&TYPES), self.name());
            let (kind_term, name_term) = (self.m.atom(kind), self.m.atom(&name));
            let added = self.m.add_operator(Term::int(priority), kind_term, name_term);
            added.ok().map(|()| format!("op({priority}, {kind}, {name:?})"))
        };
        (0..10).filter_map(declare).collect()
    }
}

/// What `writer` makes of `term`, if `read/1` does not make the same term of that.
fn misread(m: &mut Machine, writer: Term, term: Term) -> Option<String> {
    let [slot, goal] = m.copy_term(writer).matches(atom::MINUS).expect("a pair");
    assert!(m.unify(slot, term) && m.once(goal, atom::USER).expect("no error in writing"));
    let mut text = m.streams.take_captured(STANDARD_OUTPUT);
    let mut expected = term;
    if text.ends_with('\n') {
        expected = m.compound("t", &[term]);
    } else {
        text.push_str(" .");
    }
    m.streams.supply_input(text.clone());
    let found = m.new_var();
    let read = m.compound("read", &[found]);
    let same = matches!(m.once(read, atom::USER), Ok(true)) && m.is_variant(expected, found);
    (!same).then_some(text)
}

fn faults_under_table(seed: u64) -> Vec<String> {
    let m = &mut *Machine::new().expect("memory for a machine");
    m.streams.capture(STANDARD_OUTPUT);
    m.flags.double_quotes = DoubleQuotes::String;
    m.flags.dialect = if seed.is_multiple_of(3) { Dialect::Swi } else { Dialect::Iso };
    let writers = WRITERS.map(|text| m.parse(text).expect("a goal"));
    let mut rng = Rng::with_seed(seed);
    let names = rng.choose_multiple(NAMES.iter().copied(), 8);
    let variables = vec![m.new_var(), m.new_var()];
    let mut generator = Generator { m, rng, names, variables };
    let operators = if seed.is_multiple_of(4) { Vec::new() } else { generator.declare_operators() };

    let mut faults = Vec::new();
    for count in 0..TERMS_PER_TABLE {
        let term = generator.term(1 + count % 4);
        for writer in writers {
            if let Some(text) = generator.m.scoped(|m| misread(m, writer, term)) {
                let canonical = generator.m.write_to_string(term, &WriteOptions::canonical());
                faults.push(format!("{canonical} was written as {text}\n  seed {seed}, {operators:?}"));
            }
        }
    }
    faults
}

/// `ANDOR_THOROUGH=1` tries a hundred times as many tables.
#[test]
fn what_is_written_reads_back() {
    let tables = if std::env::var_os("ANDOR_THOROUGH").is_some() { 100 * TABLES } else { TABLES };
    let mut faults: Vec<String> = (0..tables).flat_map(faults_under_table).collect();
    faults.sort_by_key(|fault| fault.find('\n'));
    assert!(
        faults.is_empty(),
        "{} terms were misread:\n{}",
        faults.len(),
        faults[..faults.len().min(20)].join("\n")
    );
}
