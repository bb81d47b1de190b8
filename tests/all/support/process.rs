//! Runs a child process to its end or to a time limit, and measures it. The benchmarks share this file.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::process::Command;
use std::time::{Duration, Instant};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Status {
    Exited(i32),
    Signalled(i32),
    TimedOut,
}

#[derive(Clone, Debug)]
pub struct Finished {
    pub status: Status,
    pub stdout: String,
    pub stderr: String,
    pub elapsed: Duration,
    /// The largest resident set, in bytes.
    pub peak_memory: u64,
}

/// How often a running child's memory is sampled, in milliseconds.
const SAMPLE_INTERVAL: i32 = 10;

/// Runs `command` with `input` as its standard input, and kills it once `limit` has passed.
pub fn measure(command: &mut Command, input: &[u8], limit: Duration) -> io::Result<Finished> {
    let (mut stdin, stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
    stdin.write_all(input)?;
    stdin.rewind()?;
    command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);

    let start = Instant::now();
    let mut child = command.spawn()?;
    let exit = exit_notice(child.id())?;
    let (mut sampled, mut timed_out) = (0, false);
    while !timed_out && !is_ready(&exit) {
        sampled = sampled.max(high_water_mark(&child.id().to_string()));
        timed_out = start.elapsed() > limit;
    }
    if timed_out {
        child.kill()?;
    }
    let (code, reported) = reap(child.id())?;
    let elapsed = start.elapsed();

    let status = match () {
        () if timed_out => Status::TimedOut,
        () if libc::WIFEXITED(code) => Status::Exited(libc::WEXITSTATUS(code)),
        () => Status::Signalled(libc::WTERMSIG(code)),
    };
    // The kernel starts a child's figure at its parent's, so it is the child's own only above that.
    let peak_memory = if reported > high_water_mark("self") || sampled == 0 { reported } else { sampled };
    Ok(Finished { status, stdout: text(stdout)?, stderr: text(stderr)?, elapsed, peak_memory })
}

/// Whether `program` is on the search path.
pub fn installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|directory| directory.join(program).is_file())
}

/// A descriptor that becomes readable when the process ends.
fn exit_notice(process: u32) -> io::Result<OwnedFd> {
    // SAFETY: the call takes no pointers.
    match unsafe { libc::syscall(libc::SYS_pidfd_open, process, 0) } {
        -1 => Err(io::Error::last_os_error()),
        // SAFETY: the descriptor is new, so nothing else owns it.
        descriptor => Ok(unsafe { OwnedFd::from_raw_fd(descriptor as i32) }),
    }
}

fn is_ready(descriptor: &OwnedFd) -> bool {
    let mut request = libc::pollfd { fd: descriptor.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    // SAFETY: `request` is one valid entry.
    unsafe { libc::poll(&mut request, 1, SAMPLE_INTERVAL) > 0 }
}

/// Waits for the process, and gives its wait status and its peak memory in bytes.
fn reap(process: u32) -> io::Result<(i32, u64)> {
    let mut code = 0;
    // SAFETY: `rusage` is plain integers, and both pointers are to live locals.
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        match libc::wait4(process as i32, &mut code, 0, &mut usage) {
            -1 => Err(io::Error::last_os_error()),
            _ => Ok((code, usage.ru_maxrss as u64 * 1024)),
        }
    }
}

/// The process's peak resident set so far, in bytes, or 0 once it has ended.
fn high_water_mark(process: &str) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let figure = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    figure.and_then(|kilobytes| kilobytes.parse::<u64>().ok()).unwrap_or(0) * 1024
}

fn text(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
