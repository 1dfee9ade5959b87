//! Varies the conditions of a run, so that its races go different ways.

use std::time::Duration;

/// The conditions of one run. The default disturbs nothing.
#[derive(Default)]
pub struct Shake {
    /// Whether all its threads share one processor, so that they interleave at wake-ups.
    pinned: bool,
    /// How late the kernel may fire its timers.
    timer_slack: Option<Duration>,
    /// How many more times it is stopped for a moment, which makes timers fall due together.
    stutters: u32,
}

impl Shake {
    /// The conditions of a program's run with this number: each six runs go through all the kinds.
    pub fn for_run(number: u64) -> Self {
        let kind = number / 2 % 3;
        Self {
            pinned: number % 2 == 1,
            timer_slack: (kind == 1).then(|| Duration::from_micros(1 << fastrand::u32(0..13))),
            stutters: if kind == 2 { fastrand::u32(1..=16) } else { 0 },
        }
    }

    /// How long the run goes on after its next stop, and how long that stop lasts.
    pub fn next_stutter(&mut self) -> Option<(Duration, Duration)> {
        self.stutters = self.stutters.checked_sub(1)?;
        Some((Duration::from_micros(fastrand::u64(50..1500)), Duration::from_micros(fastrand::u64(50..4000))))
    }

    /// Calls `spawn` on a thread with this run's affinity and timer slack, which its child inherits.
    pub fn inherited_by<T: Send>(&self, spawn: impl FnOnce() -> T + Send) -> T {
        std::thread::scope(|scope| {
            let spawner = scope.spawn(|| {
                self.apply_to_this_thread();
                spawn()
            });
            spawner.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    /// A sandbox may refuse either setting. The run is then less varied, and no less valid.
    #[cfg(target_os = "linux")]
    fn apply_to_this_thread(&self) {
        use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity, set_current_timer_slack};

        if self.pinned
            && let Ok(allowed) = sched_getaffinity(None)
            && let Some(chosen) =
                fastrand::choice((0..CpuSet::MAX_CPU).filter(|cpu| allowed.is_set(*cpu)).collect::<Vec<_>>())
        {
            let mut one = CpuSet::new();
            one.set(chosen);
            let _ = sched_setaffinity(None, &one);
        }
        if let Some(slack) = self.timer_slack {
            let _ = set_current_timer_slack(std::num::NonZeroU64::new(slack.as_nanos() as u64));
        }
    }

    #[cfg(not(target_os = "linux"))]
    fn apply_to_this_thread(&self) {
        let _ = (self.pinned, self.timer_slack);
    }
}
