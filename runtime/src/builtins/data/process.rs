//! The process: its environment, the commands that it runs, waiting and time limits.

use super::text::Form;
use crate::arithmetic::Number;
use crate::{Exception, Machine, Term};
use std::collections::BTreeMap;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;
use std::time::{Duration, Instant};

/// The machine's changes to the environment. The process's own is left alone, as other threads may read it.
pub type Environment = BTreeMap<String, Option<String>>;

builtins! {
    "The process";

    /// The environment variable Name has this Value, an atom. Fails if it is not set.
    Effect "getenv(+Name, ?Value)" |m, name, value| {
        let name = m.text_of(name)?;
        match m.environment_variable(&name)? {
            Some(text) => m.unify_text(value, &text, Form::Atom),
            None => Ok(false),
        }
    }

    /// Sets an environment variable, for `getenv/2` and for the commands that `shell/1,2` run.
    Effect "setenv(+Name, +Value)" |m, name, value| {
        let (name, value) = (m.variable_name(name)?, m.text_of(value)?);
        m.data.environment.insert(name, Some(value));
        Ok(true)
    }

    /// Removes an environment variable.
    Effect "unsetenv(+Name)" |m, name| {
        let name = m.variable_name(name)?;
        m.data.environment.insert(name, None);
        Ok(true)
    }

    /// Runs Command with `/bin/sh`, and succeeds if its exit status is 0.
    Effect "shell(+Command)" |m, command| { Ok(m.shell(command)? == 0) }

    /// Runs Command with `/bin/sh`. Status is its exit status, or 128 plus the signal that ended it.
    Effect "shell(+Command, ?Status)" |m, command, status| {
        let code = m.shell(command)?;
        Ok(m.unify(status, Term::int(code.into())))
    }

    /// Waits for a number of Seconds, which may have a fraction.
    Effect "sleep(+Seconds)" |m, seconds| {
        let wanted = m.duration(seconds)?;
        m.flush_before_waiting()?;
        let started = Instant::now();
        while let Some(left) = wanted.checked_sub(started.elapsed()) {
            m.check_interrupt()?;
            m.check_deadlines()?;
            std::thread::sleep(left.min(Duration::from_millis(50)));
        }
        Ok(true)
    }

    /// Starts the scope of a time limit.
    Effect "$push_deadline(+Seconds, -Depth)" |m, seconds, depth| {
        let deadline = Instant::now().checked_add(m.duration(seconds)?);
        m.data.deadlines.push(deadline);
        Ok(m.unify(depth, Term::size(m.data.deadlines.len() - 1)))
    }

    /// Ends that scope.
    Effect "$pop_deadline(+Depth)" |m, depth| {
        let depth = m.required_size(depth)?;
        m.data.deadlines.truncate(depth);
        Ok(true)
    }
}

impl Machine {
    fn duration(&mut self, seconds: Term) -> Result<Duration, Exception> {
        let number = Number::of(seconds).ok_or_else(|| self.expected("number", seconds))?;
        Ok(Duration::try_from_secs_f64(number.to_float().max(0.0)).unwrap_or(Duration::MAX))
    }

    /// Throws, once, for a time limit that has passed.
    #[inline]
    pub(crate) fn check_deadlines(&mut self) -> Result<(), Exception> {
        let passed = |deadline: &mut Option<Instant>| deadline.take_if(|at| *at <= Instant::now()).is_some();
        if !self.data.deadlines.iter_mut().any(passed) {
            return Ok(());
        }
        let ball = self.atom("time_limit_exceeded");
        Err(self.throw(ball))
    }

    pub(super) fn environment_variable(&mut self, name: &str) -> Result<Option<String>, Exception> {
        match self.data.environment.get(name) {
            Some(changed) => Ok(changed.clone()),
            None => std::env::var_os(name).map(|value| self.unicode(value)).transpose(),
        }
    }

    /// Text from the system, which must be UTF-8.
    pub(super) fn unicode(&mut self, text: impl Into<std::ffi::OsString>) -> Result<String, Exception> {
        text.into().into_string().map_err(|text| {
            let culprit = self.transient_atom(&text.to_string_lossy());
            self.domain_error("utf8_text", culprit)
        })
    }

    /// What was written must be there for the user, or a command, to see.
    fn flush_before_waiting(&mut self) -> Result<(), Exception> {
        self.streams.flush_all().map_err(|error| {
            let parts = [self.atom("write"), self.new_var()];
            let formal = self.error("io_error", &parts);
            self.with_detail(formal, &error.to_string())
        })
    }

    fn variable_name(&mut self, name: Term) -> Result<String, Exception> {
        let text = self.text_of(name)?;
        if text.is_empty() || text.contains(['=', '\0']) {
            return Err(self.domain_error("variable_name", name));
        }
        Ok(text)
    }

    fn shell(&mut self, line: Term) -> Result<i32, Exception> {
        let mut command = Command::new("/bin/sh");
        command.arg("-c").arg(self.text_of(line)?);
        for (name, value) in &self.data.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        self.flush_before_waiting()?;
        let status = command.status().map_err(|error| self.file_error(&error, "execute", "command", line))?;
        Ok(status.code().unwrap_or_else(|| 128 + status.signal().unwrap_or(0)))
    }
}
