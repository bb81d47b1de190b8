//! Reading lines and longer pieces of text.

use crate::stream::Content;
use crate::{Exception, Machine, Term, atom};

builtins! {
    "Reading text";

    /// Reads a line without its line break, or end_of_file.
    Effect "read_line_to_string(+Stream, -String)" |m, stream, string| {
        let handle = m.input_stream(Some(stream), Content::Either)?;
        let line = m.read_line(handle)?.map_or(atom::END_OF_FILE.term(), |line| m.string(&line));
        Ok(m.unify(string, line))
    }

    /// Reads the codes of a line without its line break, or end_of_file.
    Effect "read_line_to_codes(+Stream, -Codes)" |m, stream, codes| {
        let handle = m.input_stream(Some(stream), Content::Either)?;
        let line = match m.read_line(handle)? {
            Some(line) => m.codes_with_tail(&line, Term::NIL)?,
            None => atom::END_OF_FILE.term(),
        };
        Ok(m.unify(codes, line))
    }

    /// Reads the codes of a line with its line break, ahead of Tail. At the end of Stream, Tail is [].
    Effect "read_line_to_codes(+Stream, -Codes, ?Tail)" |m, stream, codes, tail| {
        let handle = m.input_stream(Some(stream), Content::Either)?;
        let (mut line, stop) = m.read_until(handle, |c| c == '\n')?;
        line.extend(stop);
        let line = m.codes_with_tail(&line, tail)?;
        Ok(m.unify(codes, line) && (stop.is_some() || m.unify(tail, Term::NIL)))
    }

    /// Reads the rest of Stream as codes, ahead of Tail.
    Effect "read_stream_to_codes(+Stream, -Codes, ?Tail)" |m, stream, codes, tail| {
        let handle = m.input_stream(Some(stream), Content::Either)?;
        let (text, _) = m.read_until(handle, |_| false)?;
        let list = m.codes_with_tail(&text, tail)?;
        Ok(m.unify(codes, list))
    }

    /// Replaces the text, at first empty, that is shown when a line is awaited from a terminal.
    Effect "prompt(-Old, +New)" |m, old, new| {
        let prompt = m.streams.prompt.clone();
        let prompt = m.transient_atom(&prompt);
        if !m.unify(old, prompt) {
            return Ok(false);
        }
        m.streams.prompt = m.text_of(new)?;
        Ok(true)
    }

    /// Writes the rest of From to To. Both are text streams, or both are binary.
    Effect "copy_stream_data(+From, +To)" |m, from, to| {
        let from = m.input_stream(Some(from), Content::Either)?;
        let content = if m.stream(from)?.binary { Content::Bytes } else { Content::Text };
        let to = m.output_stream(Some(to), content)?;
        while !m.at_end(from)? {
            let mut left = m.streams.input(from.id).map_or(0, |input| input.rest().len());
            let (mut text, last) = m.read_until(from, |c| { left -= c.len_utf8(); left == 0 })?;
            text.extend(last);
            m.put_text(to, &text)?;
        }
        Ok(true)
    }

    /// Reads Length characters, or as many as are left. If Length is unbound, reads and counts them all.
    Effect "read_string(+Stream, ?Length, -String)" |m, stream, length, string| {
        let handle = m.input_stream(Some(stream), Content::Either)?;
        let mut left = if length.is_var() { usize::MAX } else { m.count(length)? };
        let mut text = String::new();
        if left > 0 {
            let (before, last) = m.read_until(handle, |_| { left -= 1; left == 0 })?;
            text = before;
            text.extend(last);
        }
        let read = m.string(&text);
        Ok((!length.is_var() || m.unify(length, Term::size(text.chars().count()))) && m.unify(string, read))
    }

    /// Reads up to one of the characters Separators, and strips the characters Padding from both ends.
    /// Separator is the code of the one that was found, or -1.
    Effect "read_string(+Stream, +Separators, +Padding, -Separator, -String)"
    |m, stream, separators, padding, separator, string| {
        let handle = m.input_stream(Some(stream), Content::Either)?;
        let (separators, padding) = (m.text_of(separators)?, m.text_of(padding)?);
        let mut started = false;
        let (text, stop) = m.read_until(handle, |c| {
            started |= !padding.contains(c);
            started && separators.contains(c)
        })?;
        let read = m.string(text.trim_matches(|c| padding.contains(c)));
        Ok(m.unify(separator, Term::int(stop.map_or(-1, |c| c as i64))) && m.unify(string, read))
    }
}

impl Machine {
    pub(super) fn codes_with_tail(&mut self, text: &str, tail: Term) -> Result<Term, Exception> {
        self.ensure_bytes(16 * text.len())?;
        Ok(self.list_with_tail(text.chars().map(|c| Term::int(c as i64)), tail))
    }
}
