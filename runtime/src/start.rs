//! Running a loaded program as a process. `andor run` and every executable end here, so that they print
//! the same and exit with the same status.

use crate::engine::NativeTables;
use crate::message::{Level, Message};
use crate::observe::Trace;
use crate::{Exception, Machine, Outcome};
use std::ffi::{CStr, c_char, c_int};

/// The exit status when the goal fails.
pub const FAILED: i32 = 1;
/// The exit status of an uncaught error, or of a program that does not compile.
pub const ERROR: i32 = 2;
/// The exit status that a shell gives a process ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// What a run does besides running the program.
#[derive(Clone, Copy, Default)]
pub struct Launch {
    /// Print the engine's counters at the end.
    pub stats: bool,
    /// Print each rule as it is applied.
    pub trace: bool,
}

impl Launch {
    /// The header keeps the image's alignment.
    const HEADER: usize = 16;

    /// Puts these options in front of a machine's image, as [`executable`] expects them.
    pub fn wrap(self, image: &[u8]) -> Vec<u8> {
        let mut header = [0; Self::HEADER];
        (header[0], header[1]) = (self.stats.into(), self.trace.into());
        [&header, image].concat()
    }

    /// Call this before connecting the machine to native code.
    pub fn prepare(self, m: &mut Machine) {
        if self.trace {
            m.engine.observer = Some(Box::new(Trace::default()));
        }
    }

    fn unwrap(bytes: &[u8]) -> (Launch, &[u8]) {
        let (header, image) = bytes.split_at(Self::HEADER);
        (Launch { stats: header[0] != 0, trace: header[1] != 0 }, image)
    }
}

impl Machine {
    /// Runs the loaded program, says what went wrong if anything did, and gives the exit status.
    pub fn launch(&mut self, launch: Launch) -> i32 {
        let outcome = self.run_program();
        let status = match outcome {
            Err(Exception::Interrupt) if launch.trace => crate::stream::CLOSED_PIPE,
            outcome => self.exit_status(outcome),
        };
        if launch.stats {
            self.print_counters();
        }
        self.shut_down(status)
    }

    /// The exit status of a program that ended so. An uncaught error is reported.
    pub fn exit_status(&mut self, outcome: Outcome) -> i32 {
        match outcome {
            Ok(true) => 0,
            Ok(false) => {
                self.tell(Level::Warning, &Message::new("the program's goal failed"));
                FAILED
            }
            Err(Exception::Halt(status)) => status,
            Err(Exception::Interrupt) => INTERRUPTED,
            Err(exception) => {
                self.report_uncaught(&exception);
                ERROR
            }
        }
    }

    /// Flushes every stream. Output that cannot be written is an error, even in a run that succeeded.
    pub fn shut_down(&mut self, status: i32) -> i32 {
        match self.streams.flush_all() {
            Ok(()) => status,
            Err(error) => {
                self.tell(Level::Error, &Message::new(format!("output was lost at exit: {error}")));
                if status == 0 || status == FAILED { ERROR } else { status }
            }
        }
    }

    fn print_counters(&mut self) {
        let counters = self.counters();
        let width = counters.iter().map(|(name, _)| name.len()).max().unwrap_or(0) + 1;
        for (name, count) in counters {
            self.streams.write_error(&format!("{:width$} {count}\n", format!("{name}:")));
        }
    }
}

/// The body of an executable's `main`.
///
/// # Safety
///
/// `argv` must hold `argc` C strings, and `image` and `tables` must come from one object file that this
/// version of the compiler wrote.
pub unsafe fn executable(
    argc: c_int,
    argv: *const *const c_char,
    image: &'static [u8],
    tables: &'static NativeTables,
) -> c_int {
    // A closed pipe is then seen by the streams, which halt quietly and still flush the other files.
    // SAFETY: ignoring a signal runs no code of ours.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_IGN) };
    fill_closed_descriptors();
    let (launch, image) = Launch::unwrap(image);
    // Were it leaked, a leak checker would search its gigabytes of reserved addresses at exit.
    let machine = &mut *match Machine::from_image(image) {
        Ok(machine) => machine,
        Err(error) => {
            Message::new(format!("cannot start: {}", crate::stream::reason(&error))).print(Level::Error);
            return ERROR;
        }
    };
    // SAFETY: the caller's promise.
    let arguments = (0..argc as usize).map(|index| unsafe { CStr::from_ptr(*argv.add(index)) });
    match text_arguments(arguments.map(CStr::to_bytes)) {
        Ok(arguments) => machine.flags.argv = arguments,
        Err(message) => {
            message.print(Level::Error);
            return ERROR;
        }
    }
    launch.prepare(machine);
    machine.install_native(tables);
    machine.launch(launch)
}

/// Does what Rust does before its own `main`. Otherwise a process started with standard output closed would
/// print into the first file that it opens.
fn fill_closed_descriptors() {
    let mut standard = [0, 1, 2].map(|fd| libc::pollfd { fd, events: 0, revents: 0 });
    // SAFETY: the array has three entries, and the path is a C string. `open` takes the lowest free number.
    unsafe {
        libc::poll(standard.as_mut_ptr(), 3, 0);
        for _ in standard.iter().filter(|descriptor| descriptor.revents & libc::POLLNVAL != 0) {
            libc::open(c"/dev/null".as_ptr(), libc::O_RDWR);
        }
    }
}

/// The value of the flag `argv`. An argument that is not text is refused rather than garbled.
pub fn text_arguments<'a>(arguments: impl Iterator<Item = &'a [u8]>) -> Result<Vec<String>, Message> {
    let text = |(index, bytes): (usize, &[u8])| match String::from_utf8_lossy(bytes) {
        std::borrow::Cow::Owned(lossy) if index > 0 => {
            Err(Message::new(format!("argument {index} is not valid UTF-8: {lossy}")))
        }
        text => Ok(text.into_owned()),
    };
    arguments.enumerate().map(text).collect()
}
