//! Drives headless Chromium through its DevTools protocol, over a pair of pipes.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, PipeReader, PipeWriter, Write};
use std::os::fd::AsRawFd;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// The browser has a local file to show, and no business on the network.
const OPTIONS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --remote-debugging-pipe";

pub struct Browser {
    child: Child,
    commands: PipeWriter,
    replies: BufReader<PipeReader>,
    sent: u64,
    session: Option<Value>,
    /// The exceptions that the page has thrown.
    pub errors: Vec<Value>,
}

impl Browser {
    /// Opens `page`, and waits until it has loaded. The browser keeps its state in `profile`.
    pub fn open(page: &Path, profile: &Path) -> Browser {
        let ((its_input, commands), (replies, its_output)) =
            (std::io::pipe().unwrap(), std::io::pipe().unwrap());
        let mut command = Command::new("chromium");
        command.args(OPTIONS.split_whitespace()).arg("--host-resolver-rules=MAP * ~NOTFOUND");
        command.arg(format!("--user-data-dir={}", profile.display()));
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let ends = [its_input.as_raw_fd(), its_output.as_raw_fd()];
        // SAFETY: these calls take no pointers, and may be made between a fork and an exec.
        unsafe {
            // Chromium's sandbox refuses to start as root.
            command.args((libc::geteuid() == 0).then_some("--no-sandbox"));
            command.pre_exec(move || {
                // The protocol's descriptors are 3 and 4, which the pipes may hold in another order.
                for (copy, wanted) in
                    ends.map(|end| libc::fcntl(end, libc::F_DUPFD_CLOEXEC, 5)).into_iter().zip(3..)
                {
                    libc::dup2(copy, wanted);
                }
                Ok(())
            });
        }
        let child = command.spawn().expect("this test needs Debian's package chromium");
        drop((its_input, its_output));
        let mut browser = Browser {
            child,
            commands,
            replies: BufReader::new(replies),
            sent: 0,
            session: None,
            errors: Vec::new(),
        };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attached =
            browser.call("Target.attachToTarget", json!({"targetId": target["targetId"], "flatten": true}));
        browser.session = Some(attached["sessionId"].clone());
        browser.call("Runtime.enable", json!({}));
        browser.visit(page);
        browser
    }

    pub fn visit(&mut self, page: &Path) {
        self.call("Page.navigate", json!({"url": format!("file://{}", page.display())}));
        self.evaluate("document.readyState == 'complete' || new Promise(done => addEventListener('load', () => done()))");
    }

    #[track_caller]
    fn call(&mut self, method: &str, params: Value) -> Value {
        self.sent += 1;
        let mut request = json!({"id": self.sent, "method": method, "params": params});
        self.session.iter().for_each(|session| request["sessionId"] = session.clone());
        write!(self.commands, "{request}\0").expect("Chromium is running");
        loop {
            let mut request =
                libc::pollfd { fd: self.replies.get_ref().as_raw_fd(), events: libc::POLLIN, revents: 0 };
            // SAFETY: `request` is one valid entry.
            let is_ready = !self.replies.buffer().is_empty()
                || unsafe { libc::poll(&mut request, 1, super::TIME_LIMIT.as_millis() as i32) } > 0;
            let mut bytes = Vec::new();
            assert!(is_ready && self.replies.read_until(0, &mut bytes).unwrap() > 0, "no reply to {method}");
            let mut reply: Value = serde_json::from_slice(&bytes[..bytes.len() - 1]).unwrap();
            if reply["id"] == self.sent {
                assert!(reply["error"].is_null(), "{method}: {reply}");
                return reply["result"].take();
            }
            self.errors.extend((reply["method"] == "Runtime.exceptionThrown").then_some(reply));
        }
    }

    #[track_caller]
    pub fn evaluate(&mut self, expression: &str) -> Value {
        let mut reply = self.call(
            "Runtime.evaluate",
            json!({"expression": expression, "returnByValue": true, "awaitPromise": true}),
        );
        assert!(reply["exceptionDetails"].is_null(), "{expression}: {reply}");
        reply["result"]["value"].take()
    }

    /// The text that a person sees in the first element that `selector` matches.
    #[track_caller]
    pub fn text(&mut self, selector: &str) -> String {
        let found = format!("document.querySelector({selector:?})");
        self.evaluate(&format!("{found}.checkVisibility() ? {found}.innerText : ''"))
            .as_str()
            .unwrap()
            .to_owned()
    }

    pub fn press(&mut self, key: &str) {
        self.call("Input.dispatchKeyEvent", json!({"type": "keyDown", "key": key}));
    }

    pub fn click(&mut self, selector: &str) {
        self.evaluate(&format!("document.querySelector({selector:?}).click()"));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = write!(self.commands, "{}\0", json!({"id": 0, "method": "Browser.close"}));
        if std::thread::panicking() {
            let _ = self.child.kill();
        }
        let _ = self.child.wait();
    }
}
