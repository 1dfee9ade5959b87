//! Decides when a run has had its time.
//!
//! On a busy machine a sound run can take longer than any timeout. So time counts against a run only
//! while all its threads sleep, or as it uses the processor: not while it waits for one. That is read from
//! `/proc`; where there is none, all time counts.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::process::Pid;

use super::process::Stop;

/// The unit of processor time in `/proc`.
const JIFFY: Duration = Duration::from_millis(10);

/// How much longer than its timeout a run may be kept waiting for a processor.
const STARVATION_LIMIT: Duration = Duration::from_secs(300);

/// How many times a group is looked at in the length of its timeout. A look reads about every process, and so
/// makes a busy machine busier.
const LOOKS: u32 = 20;

pub struct Patience {
    group: Pid,
    between_looks: Duration,
    left: Duration,
    starved: Duration,
    last_look: Instant,
    processor_time: Duration,
}

impl Patience {
    /// How often to ask.
    pub const TICK: Duration = Duration::from_millis(50);

    pub fn new(group: Pid, timeout: Duration) -> Self {
        let (starved, processor_time) = (Duration::ZERO, Duration::ZERO);
        let between_looks = Self::TICK.max(timeout / LOOKS);
        Self { group, between_looks, left: timeout, starved, last_look: Instant::now(), processor_time }
    }

    pub fn is_over(&mut self) -> Option<Stop> {
        let elapsed = self.last_look.elapsed();
        if elapsed < self.between_looks {
            return None;
        }
        let activity = Activity::of(self.group);
        self.last_look = Instant::now();
        self.account(elapsed, activity)
    }

    fn account(&mut self, elapsed: Duration, activity: Activity) -> Option<Stop> {
        let used = activity.processor_time.saturating_sub(self.processor_time);
        self.processor_time = activity.processor_time;
        // One look at a sleeping group says little about a long time in which we did not run ourselves.
        let charged =
            if activity.wants_to_run { used.min(elapsed) } else { elapsed.min(self.between_looks * 2) };
        self.left = self.left.saturating_sub(charged);
        self.starved += elapsed - charged;
        if self.left.is_zero() {
            return Some(Stop::TimedOut);
        }
        (self.starved > STARVATION_LIMIT).then_some(Stop::Starved)
    }
}

/// What the threads of a process group are doing.
#[derive(Clone, Copy, Default)]
struct Activity {
    wants_to_run: bool,
    processor_time: Duration,
}

impl Activity {
    fn of(group: Pid) -> Self {
        let mut activity = Self::default();
        for process in entries("/proc".as_ref()) {
            let Some(stat) = Stat::read(&process).filter(|stat| stat.group == group.as_raw_pid()) else {
                continue;
            };
            activity.processor_time += JIFFY * stat.jiffies;
            let mut threads = entries(&process.join("task")).filter_map(|thread| Stat::read(&thread));
            activity.wants_to_run |= threads.any(|thread| thread.wants_to_run);
        }
        activity
    }
}

fn entries(directory: &Path) -> impl Iterator<Item = std::path::PathBuf> + use<> {
    fs::read_dir(directory).into_iter().flatten().flatten().map(|entry| entry.path())
}

/// Some fields of a `stat` file: see proc_pid_stat(5).
struct Stat {
    wants_to_run: bool,
    group: i32,
    /// Processor time, that of reaped children included.
    jiffies: u32,
}

impl Stat {
    fn read(directory: &Path) -> Option<Self> {
        let bytes = fs::read(directory.join("stat")).ok()?;
        let text = String::from_utf8_lossy(&bytes);
        let fields: Vec<&str> = text.rsplit_once(')')?.1.split_whitespace().collect();
        Some(Self {
            wants_to_run: matches!(*fields.first()?, "R" | "D"),
            group: fields.get(2)?.parse().ok()?,
            jiffies: fields.get(11..15)?.iter().filter_map(|field| field.parse::<u32>().ok()).sum(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How a run with a timeout of 20 ticks ends, and after how many looks.
    fn fate(elapsed: Duration, wants_to_run: bool, used_each_time: Duration) -> (Stop, u32) {
        let mut patience = Patience::new(Pid::INIT, Patience::TICK * 20);
        let look = |count| Activity { wants_to_run, processor_time: used_each_time * count };
        (1..).find_map(|count| Some((patience.account(elapsed, look(count))?, count))).unwrap()
    }

    #[test]
    fn sleeping_and_spinning_use_up_the_timeout() {
        assert_eq!(fate(Patience::TICK, false, Duration::ZERO), (Stop::TimedOut, 20));
        assert_eq!(fate(Patience::TICK, true, Patience::TICK), (Stop::TimedOut, 20));
    }

    #[test]
    fn waiting_for_a_processor_does_not() {
        assert_eq!(fate(Patience::TICK, true, Patience::TICK / 10), (Stop::TimedOut, 200));
        assert_eq!(fate(Patience::TICK, true, Duration::ZERO).0, Stop::Starved);
        assert_eq!(fate(Duration::from_secs(5), false, Duration::ZERO), (Stop::TimedOut, 10));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_running_thread_is_seen_in_its_own_group_only() {
        assert!(Activity::of(rustix::process::getpgrp()).wants_to_run);
        assert!(!Activity::of(Pid::from_raw(i32::MAX).unwrap()).wants_to_run);
    }
}
