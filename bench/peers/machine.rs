//! Processor affinity and processor time, which the standard library does not offer.

pub use system::*;

#[cfg(target_os = "linux")]
mod system {
    use std::time::Duration;

    use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};
    use rustix::time::{ClockId, clock_gettime};

    /// The processors that the process was given.
    pub struct Machine(Vec<usize>);

    impl Machine {
        pub fn new() -> Self {
            let given = sched_getaffinity(None).expect("a thread may read its own affinity");
            Self((0..CpuSet::MAX_CPU).filter(|&cpu| given.is_set(cpu)).collect())
        }

        /// Pins this thread, and the threads and processes that it starts. Returns whether it could.
        pub fn confine_to(&self, cores: usize) -> bool {
            let mut set = CpuSet::new();
            self.0.iter().take(cores).for_each(|&cpu| set.set(cpu));
            cores <= self.0.len() && sched_setaffinity(None, &set).is_ok()
        }
    }

    pub fn process_time() -> Duration {
        clock_gettime(ClockId::ProcessCPUTime).try_into().expect("processor time is not negative")
    }

    pub fn thread_time() -> Duration {
        clock_gettime(ClockId::ThreadCPUTime).try_into().expect("processor time is not negative")
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    pub struct Machine;

    impl Machine {
        pub fn new() -> Self {
            eprintln!("this benchmark pins threads to processors, which it can do only on Linux");
            std::process::exit(2)
        }

        pub fn confine_to(&self, _: usize) -> bool {
            unreachable!("there is no machine")
        }
    }

    pub use process_time as thread_time;

    pub fn process_time() -> std::time::Duration {
        unreachable!("there is no machine")
    }
}
