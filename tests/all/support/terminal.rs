//! Drives a process through a real pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::{null, null_mut};
use std::time::Instant;

pub struct Terminal {
    screen: File,
    child: Child,
    /// What has been shown since the last text that was expected.
    unread: Vec<u8>,
}

impl Terminal {
    /// Starts the command in a session of its own, which the terminal controls.
    pub fn start(mut command: Command) -> Terminal {
        let (mut near, mut far) = (0, 0);
        let size = libc::winsize { ws_row: 50, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the pointers are to live locals, and the two descriptors are new.
        let [screen, device] = unsafe {
            assert_eq!(libc::openpty(&mut near, &mut far, null_mut(), null(), &size), 0);
            [near, far].map(|descriptor| {
                libc::fcntl(descriptor, libc::F_SETFD, libc::FD_CLOEXEC);
                File::from_raw_fd(descriptor)
            })
        };
        let copy = || device.try_clone().expect("a spare descriptor");
        command.stdin(copy()).stdout(copy()).stderr(copy()).env("TERM", "xterm");
        // SAFETY: both calls may be made between a fork and an exec.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY, 0);
                Ok(())
            });
        }
        Terminal { screen, child: command.spawn().expect("the command starts"), unread: Vec::new() }
    }

    pub fn type_in(&mut self, keys: &str) {
        self.screen.write_all(keys.as_bytes()).expect("the terminal takes keys");
    }

    /// Waits for `text`, in which `\n` is any line break, and gives what was shown before it.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> String {
        let start = Instant::now();
        loop {
            if let Some(at) = self.unread.windows(text.len()).position(|shown| shown == text.as_bytes()) {
                let shown: Vec<u8> = self.unread.drain(..at + text.len()).collect();
                return String::from_utf8_lossy(&shown[..at]).into_owned();
            }
            let is_alive = self.read() && start.elapsed() < super::TIME_LIMIT;
            assert!(is_alive, "expected {text:?}, but saw {:?}", String::from_utf8_lossy(&self.unread));
        }
    }

    /// Takes in what is shown within a moment. False once the process has closed the terminal.
    fn read(&mut self) -> bool {
        let mut request = libc::pollfd { fd: self.screen.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        // SAFETY: `request` is one valid entry.
        if unsafe { libc::poll(&mut request, 1, 100) } <= 0 {
            return true;
        }
        let mut buffer = [0; 4096];
        let length = self.screen.read(&mut buffer).unwrap_or(0);
        self.unread.extend(buffer[..length].iter().filter(|&&byte| byte != b'\r'));
        length > 0
    }

    /// Waits for the process to end.
    #[track_caller]
    pub fn exit_status(&mut self) -> Option<i32> {
        let start = Instant::now();
        while self.read() {
            assert!(
                start.elapsed() < super::TIME_LIMIT,
                "still running: {:?}",
                String::from_utf8_lossy(&self.unread)
            );
        }
        self.child.wait().expect("a child to wait for").code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
