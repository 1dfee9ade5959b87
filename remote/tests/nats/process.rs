//! A child process that can be paused, and that does not outlive its test.

use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};

/// Dropping it kills it.
pub struct Process(Child);

impl Process {
    /// Its standard input ends when this process does, however that happens.
    pub fn start(command: &mut Command) -> Self {
        Self(
            command
                .stdin(Stdio::piped())
                .spawn()
                .unwrap_or_else(|why| panic!("cannot start {command:?}: {why}")),
        )
    }

    /// This program once more, in a role.
    pub fn of_role(arguments: &[&str]) -> Self {
        Self::start(Command::new(std::env::current_exe().unwrap()).arg("--role").args(arguments))
    }

    /// Returns once it has stopped.
    pub fn pause(&self) {
        let pid = Pid::from_child(&self.0);
        kill_process(pid, Signal::STOP).unwrap();
        let (_, status) =
            rustix::process::waitpid(Some(pid), rustix::process::WaitOptions::UNTRACED).unwrap().unwrap();
        assert!(status.stopped(), "it had ended: {status:?}");
    }

    pub fn resume(&self) {
        kill_process(Pid::from_child(&self.0), Signal::CONT).unwrap();
    }

    pub fn kill(&mut self) {
        self.assert_alive();
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }

    pub fn assert_alive(&mut self) {
        assert_eq!(self.0.try_wait().unwrap(), None, "a process has ended by itself");
    }

    /// Ends its input, and waits for it to finish.
    pub fn finish(mut self) {
        assert!(self.0.wait().unwrap().success());
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// The arguments of [`Process::of_role`], in the process that it has started.
pub fn role() -> Option<Vec<String>> {
    let mut arguments = std::env::args().skip(1);
    (arguments.next()? == "--role").then(|| arguments.collect())
}

/// Returns when the parent says so, or is gone.
pub fn await_dismissal() {
    _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
}

/// Tries until it has an answer. Only a hang takes two minutes.
pub fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(answer) = look() {
            return answer;
        }
        assert!(start.elapsed() < Duration::from_secs(120), "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}
