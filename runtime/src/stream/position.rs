//! How far a stream has come.

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Position {
    pub characters: usize,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 0, with a tab stop every eight columns.
    pub column: usize,
    pub bytes: usize,
}

impl Default for Position {
    fn default() -> Position {
        Position { characters: 0, line: 1, column: 0, bytes: 0 }
    }
}

impl Position {
    /// Passes over `text`. The bytes are left to the caller, who knows the encoding.
    pub(super) fn pass(&mut self, text: &str) {
        self.characters += text.chars().count();
        self.line += text.bytes().filter(|&byte| byte == b'\n').count();
        self.column = column_after(self.column, text);
    }
}

/// The column that is reached by writing `text` at `column`.
pub fn column_after(column: usize, text: &str) -> usize {
    let (column, line) = text.rsplit_once('\n').map_or((column, text), |(_, line)| (0, line));
    if !line.bytes().fold(false, |found, byte| found | (byte < b' ')) {
        return column + line.chars().count();
    }
    line.chars().fold(column, |column, c| match c {
        '\r' => 0,
        '\t' => (column | 7) + 1,
        '\x08' => column.saturating_sub(1),
        _ => column + 1,
    })
}
