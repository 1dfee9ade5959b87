//! Shows that a long search is alive, on standard error. A short one shows nothing.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const FIRST: Duration = Duration::from_secs(1);
const BETWEEN_REDRAWS: Duration = Duration::from_millis(200);
const BETWEEN_LOG_LINES: Duration = Duration::from_secs(5);
const ERASE_LINE: &str = "\r\x1b[K";

pub struct Progress {
    what: &'static str,
    started: Instant,
    next: Cell<Duration>,
    redraws: bool,
}

impl Progress {
    pub fn start(what: &'static str) -> Self {
        Self { what, started: Instant::now(), next: Cell::new(FIRST), redraws: io::stderr().is_terminal() }
    }

    pub fn show(&self, states: usize) {
        let elapsed = self.started.elapsed();
        if elapsed < self.next.get() {
            return;
        }
        let (before, after, gap) =
            if self.redraws { (ERASE_LINE, "", BETWEEN_REDRAWS) } else { ("", "\n", BETWEEN_LOG_LINES) };
        self.next.set(elapsed + gap);
        // Progress that cannot be shown is no reason to stop.
        let _ =
            write!(io::stderr(), "{before}{}: {states} states in {} s{after}", self.what, elapsed.as_secs());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.redraws && self.next.get() > FIRST {
            let _ = write!(io::stderr(), "{ERASE_LINE}");
        }
    }
}
