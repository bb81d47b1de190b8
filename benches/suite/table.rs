//! Tables of results, printed as Markdown that also reads well in a terminal.

use std::fmt;

use crate::timing::Outcome;

pub struct Table {
    /// Names the table's place in docs/benchmarks.md.
    pub key: &'static str,
    title: &'static str,
    rows: Vec<Vec<String>>,
    notes: Vec<String>,
    /// Whether the columns after the first hold figures.
    figures: bool,
}

impl Table {
    pub fn new(key: &'static str, title: &'static str, header: &[&str]) -> Table {
        let header = header.iter().map(|cell| cell.to_string()).collect();
        Table { key, title, rows: vec![header], notes: Vec::new(), figures: true }
    }

    pub fn of_text(self) -> Table {
        Table { figures: false, ..self }
    }

    pub fn row(&mut self, cells: &[&dyn fmt::Display]) {
        let mut row: Vec<String> = cells.iter().map(|cell| cell.to_string()).collect();
        row.resize(self.rows[0].len(), String::new());
        self.rows.push(row);
    }

    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// The table and its notes, without the title or the columns that are empty.
    pub fn body(&self) -> String {
        let filled = |column: &usize| self.rows[1..].iter().any(|row| !row[*column].is_empty());
        let width =
            |column: usize| self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
        let columns: Vec<(usize, usize)> =
            (0..self.rows[0].len()).filter(filled).map(|column| (column, width(column))).collect();
        let line = |cell: &dyn Fn(usize, usize, bool) -> String| {
            let cells =
                columns.iter().map(|&(column, width)| cell(column, width, self.figures && column > 0));
            format!("| {} |\n", cells.collect::<Vec<_>>().join(" | "))
        };
        let mut text = String::new();
        for (index, row) in self.rows.iter().enumerate() {
            text += &line(&|column, width, right| match right {
                true => format!("{:>width$}", row[column]),
                false => format!("{:<width$}", row[column]),
            });
            if index == 0 {
                text += &line(&|_, width, right| "-".repeat(width - 1) + if right { ":" } else { "-" });
            }
        }
        self.notes.iter().fold(text, |text, note| format!("{text}\n{note}\n"))
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "## {}\n\n{}", self.title, self.body())
    }
}

/// Three significant digits, or all those before the point.
fn rounded(value: f64) -> String {
    let places = [100.0, 10.0].iter().filter(|&&bound| value < bound).count();
    format!("{value:.places$}")
}

pub fn time(seconds: f64) -> String {
    match seconds {
        1.0.. => format!("{} s", rounded(seconds)),
        1e-3.. => format!("{} ms", rounded(seconds * 1e3)),
        _ => format!("{} µs", rounded(seconds * 1e6)),
    }
}

pub fn megabytes(bytes: Option<u64>) -> String {
    bytes.map_or(String::new(), |bytes| format!("{} MB", rounded(bytes as f64 / 1e6)))
}

/// A count with its thousands separated.
pub fn count(value: Option<u64>) -> String {
    match value {
        None => String::new(),
        Some(value @ ..1000) => value.to_string(),
        Some(value) => format!("{},{:03}", count(Some(value / 1000)), value % 1000),
    }
}

pub fn factor(value: Option<f64>) -> String {
    value.map_or(String::new(), rounded)
}

/// How many times as long `this` took as `that`, if both finished.
pub fn quotient(this: Outcome, that: Outcome) -> Option<f64> {
    Some(this.seconds()? / that.seconds()?)
}

/// As [`quotient`], with a bound where one of them timed out.
pub fn ratio(this: Outcome, that: Outcome) -> String {
    match (this, that) {
        (Outcome::TimedOut(limit), Outcome::Measured { seconds, .. }) => {
            format!("over {}", rounded(limit.as_secs_f64() / seconds))
        }
        _ => factor(quotient(this, that)),
    }
}

pub fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = values.map(f64::ln).collect();
    (!logarithms.is_empty()).then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}
