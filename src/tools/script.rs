//! Scripts that start with `#!`.
//!
//! For `./script a b`, the kernel runs `andor OPTIONS ./script a b`, where `OPTIONS` are the words after
//! `andor` on the script's first line. That looks like a list of source files, so a command line counts as a
//! script's only if it names an executable file whose first line has exactly the words before it.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

/// Rewrites a script's command line as `andor run OPTIONS SCRIPT -- ARG...`, and leaves any other alone.
pub fn expand(arguments: Vec<OsString>) -> Vec<OsString> {
    let mut before: Vec<&str> = Vec::new();
    for (index, argument) in arguments.iter().enumerate().skip(1) {
        if interpreter_words(Path::new(argument)).is_some_and(|words| words == before) {
            let options = before.strip_prefix(&["run"]).unwrap_or(&before);
            let mut expanded = vec![arguments[0].clone(), "run".into()];
            expanded.extend(options.iter().map(OsString::from));
            expanded.extend([argument.clone(), "--".into()]);
            expanded.extend_from_slice(&arguments[index + 1..]);
            return expanded;
        }
        // Without `env -S`, all the options arrive as one argument.
        let Some(text) = argument.to_str() else { break };
        before.extend(text.split_whitespace());
    }
    arguments
}

/// The words after `andor` on the `#!` line of an executable file.
fn interpreter_words(path: &Path) -> Option<Vec<String>> {
    const LONGEST_LINE: u64 = 256;
    path.metadata().ok().filter(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)?;
    let mut line = String::new();
    BufReader::new(std::fs::File::open(path).ok()?.take(LONGEST_LINE)).read_line(&mut line).ok()?;
    let mut words = line.strip_prefix("#!")?.split_whitespace();
    words.find(|word| Path::new(word).ends_with("andor"))?;
    Some(words.map(String::from).collect())
}
