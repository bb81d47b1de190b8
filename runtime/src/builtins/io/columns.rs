//! The column stops of `format/2`.

use crate::stream::column_after;

/// The text since the last column stop, and the places in it that may stretch.
pub(super) struct Columns {
    /// Where that text starts in the output.
    start: usize,
    /// The column of the last stop on this line.
    previous_stop: usize,
    fills: Vec<(usize, char)>,
    /// How much of the output has been measured, and the column that it reached.
    measured: usize,
    column: usize,
}

impl Columns {
    /// For output that starts at `column`.
    pub fn new(column: usize) -> Columns {
        Columns { start: 0, previous_stop: 0, fills: Vec::new(), measured: 0, column }
    }

    /// The column at the end of `text`. A line break forgets the stops and fills before it.
    pub fn column(&mut self, text: &str) -> usize {
        let new = &text[self.measured..];
        if let Some(newline) = new.rfind('\n') {
            (self.start, self.previous_stop) = (self.measured + newline + 1, 0);
            self.fills.retain(|fill| fill.0 >= self.start);
        }
        (self.measured, self.column) = (text.len(), column_after(self.column, new));
        self.column
    }

    pub fn previous_stop(&self) -> usize {
        self.previous_stop
    }

    pub fn add_fill(&mut self, text: &str, fill: char) {
        self.fills.push((text.len(), fill));
    }

    /// Pads the text since the last stop to reach column `stop`. The padding is shared among the fills, with
    /// what is left over going to the last ones. With no fill, it follows the text.
    pub fn stop_at(&mut self, text: &mut String, stop: usize) {
        let column = self.column(text);
        let padding = stop.saturating_sub(column);
        if self.fills.is_empty() {
            self.add_fill(text, ' ');
        }
        let (count, segment) = (self.fills.len(), text.split_off(self.start));
        let mut copied = 0;
        for (index, (place, fill)) in self.fills.drain(..).enumerate() {
            text.push_str(&segment[copied..place - self.start]);
            copied = place - self.start;
            text.extend(std::iter::repeat_n(
                fill,
                padding / count + usize::from(count - index <= padding % count),
            ));
        }
        text.push_str(&segment[copied..]);
        (self.start, self.measured) = (text.len(), text.len());
        (self.column, self.previous_stop) = (column + padding, column + padding);
    }
}
