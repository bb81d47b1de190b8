//! Reads any bytes as a source file and as a stream, and checks that:
//!
//! - each error points into the text;
//! - each term reads back from what the writer makes of it;
//! - the stream gives the same terms and errors as the source file.
//!
//! Directives that change the syntax act, so the input chooses its own operators. Its length chooses the dialect.

#![no_main]

use andor_runtime::flags::{Dialect, DoubleQuotes};
use andor_runtime::stream::{Channel, Encoding, Handle, Input, Start, Stream, decode_source};
use andor_runtime::syntax::{Reader, WriteOptions};
use andor_runtime::{Machine, Term, atom};
use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Seek};
use std::os::unix::fs::FileExt;

/// Starting a machine costs more than reading an input, so one serves until it has this many atoms.
const MAX_ATOMS: usize = 100_000;

thread_local! {
    static MACHINE: RefCell<Option<Box<Machine>>> = const { RefCell::new(None) };
    static FILE: File = tempfile::tempfile().expect("a temporary file");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let kept = MACHINE.take().filter(|m| m.atoms.count() < MAX_ATOMS);
    let mut m = kept.unwrap_or_else(|| Machine::new().expect("memory for a machine"));
    let (syntax, top) = (m.syntax.clone(), m.r.h);
    read(&mut m, bytes);
    (m.syntax, m.r.h) = (syntax, top);
    MACHINE.set(Some(m));
});

fn read(m: &mut Machine, bytes: &[u8]) {
    let dialects = [(Dialect::Iso, DoubleQuotes::Codes), (Dialect::Swi, DoubleQuotes::String)];
    (m.flags.dialect, m.flags.double_quotes) = dialects[bytes.len() % 2];
    let stream = open(m, bytes).expect("a writable file");
    match decode_source(bytes.to_vec()) {
        // Only a source file can name its own encoding.
        Ok(text) => read_source(m, &text, (!text.contains("encoding")).then_some(stream)),
        Err(_) => while read_stream(m, stream) != Some(atom::END_OF_FILE.term()) {},
    }
    m.stream_position(stream).expect("a position");
    m.streams.remove(stream.id);
}

fn open(m: &mut Machine, bytes: &[u8]) -> io::Result<Handle> {
    let mut file = FILE.with(File::try_clone)?;
    file.write_all_at(bytes, 0)?;
    file.set_len(bytes.len() as u64)?;
    file.rewind()?;
    Ok(m.streams.add(Stream::new(Channel::Input(Input::file(file, Encoding::Utf8, Start::Detect)))).into())
}

fn read_stream(m: &mut Machine, stream: Handle) -> Option<Term> {
    m.read_from_stream(stream, |_, term, _| term).ok()
}

fn read_source(m: &mut Machine, text: &str, stream: Option<Handle>) {
    let mut reader = Reader::at(text, 0);
    while let Some(read) = m.read_term(&mut reader).transpose() {
        let span = read.as_ref().map_or_else(|error| &error.span, |read| &read.span);
        assert!(text.get(span.clone()).is_some(), "{span:?} is not in the text");
        let term = read.ok().map(|read| read.term);
        match (term, stream.map(|stream| read_stream(m, stream))) {
            (_, None) | (None, Some(None)) => {}
            (Some(term), Some(Some(other))) if m.is_variant(term, other) => {}
            _ => panic!("the stream and the source file differ"),
        }
        if let Some(term) = term {
            change_syntax(m, term);
            read_back(m, term);
        }
    }
}

fn change_syntax(m: &mut Machine, clause: Term) {
    let Some([goal]) = clause.matches(atom::NECK) else { return };
    if let Some([priority, kind, names]) = goal.matches(m.atoms.intern("op")) {
        // A declaration that is refused changes nothing.
        let _ = m.add_operator(priority, kind, names);
    } else if let Some([from, to]) = goal.matches(m.atoms.intern("char_conversion"))
        && let (Some(from), Some(to)) = (m.as_character(from), m.as_character(to))
    {
        m.syntax.conversions.insert(from, to);
        m.syntax.converts_characters = true;
    }
}

fn read_back(m: &mut Machine, term: Term) {
    let converts = std::mem::take(&mut m.syntax.converts_characters);
    for ignore_ops in [false, true] {
        let text =
            m.write_to_string(term, &WriteOptions { quoted: true, ignore_ops, ..WriteOptions::default() });
        let again = m.parse(&text).unwrap_or_else(|error| panic!("{text} does not read: {}", error.message));
        assert!(m.is_variant(term, again), "{text} reads as another term");
    }
    m.syntax.converts_characters = converts;
}
