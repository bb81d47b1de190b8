//! Clocks and counters.

use super::text::Form;
use crate::arithmetic::{Number, clock};
use crate::{Machine, Term};
use std::ffi::CString;
use std::mem::MaybeUninit;
use std::time::{Duration, Instant};

/// When the machine started, and what each clock showed when it was last read.
pub struct Clocks {
    started: Instant,
    last: [usize; 6],
}

impl Default for Clocks {
    fn default() -> Clocks {
        Clocks { started: Instant::now(), last: [0; 6] }
    }
}

builtins! {
    "Time and statistics";

    /// Value is the current reading for Key. `runtime`, `cpu_time`, `user_time`, `system_time`, `walltime`
    /// and `real_time` give `[Total, SinceLast]` in milliseconds; `cputime` and `process_cputime` give
    /// seconds; `memory`, `global_stack`, `local_stack` and `trail` give `[Used, Free]` in bytes; `inferences`,
    /// `splits` and the other counters that `--stats` prints give a count.
    Effect "statistics(+Key, ?Value)" |m, key, value| {
        let name = m.required_atom(key)?;
        let reading = match m.atoms.text(name) {
            "runtime" => m.lap(0, clock::processor_time()),
            "cpu_time" => m.lap(1, clock::processor_time()),
            "user_time" => m.lap(2, clock::processor_time().saturating_sub(clock::system_time())),
            "system_time" => m.lap(3, clock::system_time()),
            "walltime" => m.lap(4, m.data.clocks.started.elapsed()),
            "real_time" => m.lap(5, m.data.clocks.started.elapsed()),
            "cputime" | "process_cputime" => m.float(clock::processor_time().as_secs_f64()),
            "inferences" => m.integer(m.calls() as i64),
            "memory" => m.usage(m.memory_used()),
            "global_stack" => m.usage(m.r.heap_bytes()),
            "local_stack" => m.usage(m.r.stack_bytes()),
            "trail" => m.usage(m.r.trail_bytes()),
            text => match m.counters().into_iter().find(|&(counter, _)| counter == text) {
                Some((_, count)) => m.integer(count as i64),
                None => return Err(m.domain_error("statistics_key", key)),
            },
        };
        Ok(m.unify(value, reading))
    }

    /// Counters is the list of the engine's counters, as `Name-Count`.
    Effect "$counters(-Counters)" |m, counters| {
        let mut pairs = Vec::new();
        for (name, count) in m.counters() {
            let pair = [m.atom(name), m.integer(count as i64)];
            pairs.push(m.structure(crate::atom::MINUS, &pair));
        }
        let list = m.list(pairs);
        Ok(m.unify(counters, list))
    }

    /// Seconds is the time since 1970, as a float.
    Effect "get_time(-Seconds)" |m, seconds| {
        let now = m.float(clock::since_epoch().as_secs_f64());
        Ok(m.unify(seconds, now))
    }

    /// Text is the local time, Seconds after 1970, as the C library's `strftime` formats it.
    Effect "$time_text(+Format, +Seconds, -Text)" |m, format, seconds, text| {
        let pattern = m.text_of(format)?;
        let time = Number::of(seconds).ok_or_else(|| m.expected("number", seconds))?.to_float();
        let found = time_text(&pattern, time).ok_or_else(|| m.representation_error("time"))?;
        m.unify_text(text, &found, Form::String)
    }
}

fn time_text(pattern: &str, seconds: f64) -> Option<String> {
    // The last character tells an empty result from a failure.
    let pattern = CString::new(format!("{pattern} ")).ok().filter(|_| seconds.is_finite())?;
    let mut text = vec![0_u8; 64 * pattern.count_bytes()];
    let mut parts = MaybeUninit::uninit();
    // SAFETY: `localtime_r` fills `parts` unless it returns null, and `strftime` keeps within `text`.
    let length = unsafe {
        let parts = libc::localtime_r(&(seconds.floor() as libc::time_t), parts.as_mut_ptr()).as_ref()?;
        libc::strftime(text.as_mut_ptr().cast(), text.len(), pattern.as_ptr(), parts)
    };
    text.truncate(length.checked_sub(1)?);
    String::from_utf8(text).ok()
}

impl Machine {
    fn lap(&mut self, clock: usize, time: Duration) -> Term {
        let now = time.as_millis() as usize;
        let before = std::mem::replace(&mut self.data.clocks.last[clock], now);
        self.list([Term::size(now), Term::size(now.saturating_sub(before))])
    }

    fn usage(&mut self, used: usize) -> Term {
        self.list([Term::size(used), Term::size(self.memory_limit().saturating_sub(self.memory_used()))])
    }
}
