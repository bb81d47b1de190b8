//! The terminal: line editing, history, single keys and Ctrl-C.

use super::completion::Completion;
use andor_runtime::engine::Interrupter;
use andor_runtime::message::Message;
use andor_runtime::stream::{STANDARD_INPUT, STANDARD_OUTPUT};
use andor_runtime::{Exception, Machine};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, CompletionType, Config, Editor};
use std::io;
use std::path::PathBuf;
use std::sync::OnceLock;

pub enum Typed {
    Line(String),
    /// By Ctrl-C.
    Cancelled,
    End,
}

pub struct Terminal {
    editor: Editor<Completion, FileHistory>,
    history: Option<PathBuf>,
}

impl Terminal {
    pub fn open(m: &mut Machine) -> Result<Terminal, Message> {
        const HISTORY_LENGTH: usize = 1000;
        let config = Config::builder().completion_type(CompletionType::List).behavior(Behavior::PreferTerm);
        let editor =
            config.max_history_size(HISTORY_LENGTH).and_then(|config| Editor::with_config(config.build()));
        let mut editor = editor.map_err(|error| Message::new(format!("cannot use the terminal: {error}")))?;
        editor.set_helper(Some(Completion::default()));
        let history = history_path();
        // A history that cannot be kept is no reason to refuse a session.
        history.iter().for_each(|path| _ = editor.load_history(path));
        m.streams.prompt = "|: ".to_owned();
        interrupt_on_control_c(m.interrupter());
        Ok(Terminal { editor, history })
    }

    pub fn read_line(&mut self, m: &mut Machine, prompt: &str) -> Result<Typed, Exception> {
        // What the last query left unread of its own input is not for the next.
        for _ in 0..m.streams.input(STANDARD_INPUT).map_or(0, |input| input.rest().chars().count()) {
            let _ = m.next_character(STANDARD_INPUT.into(), true);
        }
        self.editor.helper_mut().into_iter().for_each(|completion| completion.learn(m));
        match self.editor.readline(prompt) {
            Ok(line) => Ok(Typed::Line(line)),
            Err(ReadlineError::Interrupted) => Ok(Typed::Cancelled),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                m.streams.write_error("\nthe line was dropped, since the terminal did not send UTF-8\n");
                Ok(Typed::Cancelled)
            }
            Err(error) => Err(m.io_error("read", STANDARD_INPUT.into(), &io::Error::other(error))),
        }
    }

    pub fn remember(&mut self, entry: &str) {
        if let (Ok(true), Some(path)) = (self.editor.add_history_entry(entry), &self.history) {
            path.parent().map(std::fs::create_dir_all);
            let _ = self.editor.append_history(path);
        }
    }

    pub fn wants_more(&mut self, m: &mut Machine) -> Result<bool, Exception> {
        const CONTROL_C: u8 = 3;
        const CONTROL_D: u8 = 4;
        // The keys are taken one by one from before the question shows, so that none is echoed.
        let keys = SingleKeys::start();
        m.flush_stream(STANDARD_OUTPUT.into())?;
        let mut has_hinted = false;
        loop {
            match keys.next() {
                Some(b';' | b' ') => return Ok(true),
                Some(b'.' | b'\r' | b'\n' | CONTROL_C | CONTROL_D) | None => return Ok(false),
                Some(_) if std::mem::replace(&mut has_hinted, true) => {}
                Some(_) => m.streams.write_error("\n(type ; for another answer, or Enter to stop) "),
            }
        }
    }
}

fn history_path() -> Option<PathBuf> {
    let directory = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let state = directory("XDG_STATE_HOME").or_else(|| Some(directory("HOME")?.join(".local/state")))?;
    Some(state.join("andor/history"))
}

fn interrupt_on_control_c(interrupter: Interrupter) {
    static TARGET: OnceLock<Interrupter> = OnceLock::new();
    extern "C" fn interrupt(_: libc::c_int) {
        TARGET.get().into_iter().for_each(Interrupter::interrupt);
    }
    TARGET.get_or_init(|| interrupter);
    // SAFETY: the handler only touches atomics. Without `SA_RESTART`, a read that is waiting returns.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = interrupt as *const () as libc::sighandler_t;
        libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
    }
}

/// While this lives, standard input gives each key at once, with no echo and no signal.
struct SingleKeys(Option<libc::termios>);

impl SingleKeys {
    fn start() -> SingleKeys {
        // SAFETY: `termios` is plain integers, and both calls are given live locals.
        unsafe {
            let mut saved: libc::termios = std::mem::zeroed();
            if libc::tcgetattr(libc::STDIN_FILENO, &mut saved) != 0 {
                return SingleKeys(None);
            }
            let mut single = saved;
            single.c_lflag &= !(libc::ICANON | libc::ECHO | libc::ISIG);
            (single.c_cc[libc::VMIN], single.c_cc[libc::VTIME]) = (1, 0);
            libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, &single);
            SingleKeys(Some(saved))
        }
    }

    fn next(&self) -> Option<u8> {
        let mut key = 0_u8;
        loop {
            // SAFETY: there is room for the one byte asked for.
            match unsafe { libc::read(libc::STDIN_FILENO, (&raw mut key).cast(), 1) } {
                1 => return Some(key),
                // A change of the window's size interrupts the read.
                -1 if io::Error::last_os_error().kind() == io::ErrorKind::Interrupted => {}
                _ => return None,
            }
        }
    }
}

impl Drop for SingleKeys {
    fn drop(&mut self) {
        // SAFETY: these are the settings that were read from the same terminal.
        self.0.map(|saved| unsafe { libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, &saved) });
    }
}
