//! Writing a command's product: whole or not at all, and never over a source file.

use super::Stop;
use andor_runtime::message::Message;
use andor_runtime::stream::reason;
use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicI32, Ordering};

#[derive(Clone, Copy)]
pub enum Mode {
    Data = 0o666,
    Executable = 0o777,
}

/// The first file's name with `ending` in place of its extension, in the current directory.
pub fn named_after(files: &[PathBuf], ending: &str) -> Result<PathBuf, Message> {
    let unnamed = || Message::new("there is no source file to name the output after").help("name it with -o");
    let mut name = files.first().and_then(|file| file.file_stem()).ok_or_else(unnamed)?.to_owned();
    name.push(ending);
    Ok(name.into())
}

/// Refuses a path that is one of `sources` under any name, or that is named like any other source file.
pub fn check_destination<'a>(
    path: &Path,
    mut sources: impl Iterator<Item = &'a Path>,
) -> Result<(), Message> {
    let Ok(existing) = path.metadata() else { return Ok(()) };
    let is_same = |source: &Path| {
        source.metadata().is_ok_and(|file| (file.dev(), file.ino()) == (existing.dev(), existing.ino()))
    };
    let is_prolog =
        |path: &Path| path.extension().is_some_and(|end| ["pl", "pro", "prolog"].iter().any(|e| end == *e));
    let refusal = if existing.is_dir() {
        format!("cannot write {}, which is a directory", path.display())
    } else if existing.is_file() && (is_prolog(&followed(path)) || sources.any(is_same)) {
        format!("refusing to overwrite the source file {}", path.display())
    } else {
        return Ok(());
    };
    Err(Message::new(refusal).help("name another file with -o"))
}

/// Puts `bytes` in place of whatever `path` held, in one step.
pub fn replace(path: &Path, bytes: &[u8], mode: Mode) -> Result<(), Message> {
    let written = if path.metadata().is_ok_and(|existing| !existing.is_file()) {
        // A device or a pipe must not be renamed over.
        fs::write(path, bytes)
    } else {
        finishing_before_signals(|| write_and_rename(&followed(path), bytes, mode))
    };
    written.map_err(|error| Message::new(format!("cannot write {}: {}", path.display(), reason(&error))))
}

fn write_and_rename(path: &Path, bytes: &[u8], mode: Mode) -> io::Result<()> {
    let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // The errors of `tempfile` name the temporary file, which would mean nothing to the user.
    let plain = |error: io::Error| io::Error::from(error.kind());
    let mut builder = tempfile::Builder::new();
    builder.prefix(".andor-").permissions(Permissions::from_mode(mode as u32));
    let mut file = builder.tempfile_in(directory).map_err(plain)?;
    file.as_file_mut().write_all(bytes)?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}

/// The file that a symbolic link leads to, so that the link survives.
fn followed(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

pub fn print(text: &str) -> Result<(), Stop> {
    let mut output = io::stdout().lock();
    let written = output.write_all(text.as_bytes()).and_then(|()| output.flush());
    written.map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Stop::Exit(andor_runtime::stream::CLOSED_PIPE),
        _ => Message::new(format!("cannot write to standard output: {}", reason(&error))).into(),
    })
}

/// Runs short `work` that makes temporary files. A signal that would end the process waits until the work
/// has removed them; child processes get it at once.
pub fn finishing_before_signals<T>(work: impl FnOnce() -> T) -> T {
    static RECEIVED: AtomicI32 = AtomicI32::new(0);
    extern "C" fn remember(signal: libc::c_int) {
        RECEIVED.store(signal, Ordering::Relaxed);
    }
    // SAFETY: the handler only stores to an atomic.
    let previous = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP]
        .map(|signal| (signal, unsafe { libc::signal(signal, remember as *const () as libc::sighandler_t) }));
    let result = work();
    for (signal, action) in previous {
        // SAFETY: this restores what was there.
        unsafe { libc::signal(signal, action) };
    }
    if let signal @ 1.. = RECEIVED.swap(0, Ordering::Relaxed) {
        // SAFETY: raising a signal has no preconditions.
        unsafe { libc::raise(signal) };
    }
    result
}
