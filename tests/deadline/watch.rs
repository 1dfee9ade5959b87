//! Ends a test program in which a test hangs, and names the test.

use std::io::Write;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;
use std::{env, process, thread};

/// The result must be dropped within 50 seconds, or `RENDEZ_TEST_SECONDS`. `detail` is added to the complaint.
pub fn start(detail: String) -> Sender<()> {
    let seconds =
        env::var("RENDEZ_TEST_SECONDS").map_or(50, |it| it.parse().expect("RENDEZ_TEST_SECONDS is a number"));
    let test = thread::current().name().unwrap_or_default().to_owned();
    let (guard, dropped) = channel();
    thread::spawn(move || {
        if dropped.recv_timeout(Duration::from_secs(seconds)) == Err(RecvTimeoutError::Timeout) {
            // Not `eprintln`, whose output the harness would keep to itself.
            let _ =
                writeln!(std::io::stderr(), "\ntest {test} ... FAILED: it has hung for {seconds} s{detail}");
            process::exit(101);
        }
    });
    guard
}
