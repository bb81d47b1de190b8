//! Linking a program's object file with the runtime that this binary carries.

use andor_runtime::message::Message;
use andor_runtime::stream::reason;
use std::io::{self, ErrorKind};
use std::process::{Command, Stdio};

/// The runtime and its `main`, as one object file. The build script makes it.
static RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

/// An executable at a fixed address starts without relocating anything. The unwinder is linked in so that
/// it needs no library but C's.
const OPTIONS: &[&str] = &["-no-pie", "-static-libgcc", "-Wl,--gc-sections,--as-needed,-z,noexecstack"];
const LIBRARIES: &[&str] = &["-lm", "-lpthread", "-ldl"];

/// The bytes of the executable.
pub fn link(object: &[u8]) -> Result<Vec<u8>, Message> {
    if RUNTIME.is_empty() {
        return Err(Message::new(
            "this andor cannot make executables, as it was compiled without its runtime",
        )
        .help("compile it again without ANDOR_SKIP_RUNTIME in the environment"));
    }
    let scratch_error = |error: io::Error| {
        let directory = std::env::temp_dir();
        Message::new(format!(
            "cannot use the temporary directory {}: {}",
            directory.display(),
            reason(&error.kind().into())
        ))
        .help("set TMPDIR to a directory with some free space")
    };
    let scratch = tempfile::Builder::new().prefix("andor-").tempdir().map_err(scratch_error)?;
    let [program, runtime, executable] =
        ["program.o", "runtime.o", "a.out"].map(|name| scratch.path().join(name));
    std::fs::write(&program, object).map_err(scratch_error)?;
    std::fs::write(&runtime, RUNTIME).map_err(scratch_error)?;

    let linker = std::env::var_os("CC").filter(|name| !name.is_empty()).unwrap_or_else(|| "cc".into());
    let linker = linker.to_string_lossy();
    let mut words = linker.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or("cc"));
    command.args(words).args(OPTIONS).arg("-o").args([&executable, &program, &runtime]).args(LIBRARIES);
    match command.stdin(Stdio::null()).output() {
        Ok(output) if output.status.success() => std::fs::read(&executable).map_err(scratch_error),
        Ok(output) => {
            let message = Message::new(format!("`{linker}` could not link the program ({})", output.status));
            let complaints = String::from_utf8_lossy(&output.stderr);
            let message = complaints.lines().take(20).fold(message, Message::note);
            Err(if complaints.contains("cannot find") { with_what_to_install(message) } else { message })
        }
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let text = format!("`andor build` links with the C compiler `{linker}`, which was not found");
            Err(with_what_to_install(Message::new(text)))
        }
        Err(error) => {
            Err(Message::new(format!("cannot run `{linker}` to link the program: {}", reason(&error))))
        }
    }
}

fn with_what_to_install(message: Message) -> Message {
    message
        .help("install it with `apt install gcc libc6-dev`, `dnf install gcc` or `pacman -S gcc`")
        .help("or name another in the variable CC")
        .note("`andor run` needs no C compiler")
}
