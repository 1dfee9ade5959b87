//! Timers and tasks from tokio.

use core::time::Duration;

use ::tokio::time::{Instant, Sleep, sleep, sleep_until};

use super::{Executor, Timer};
use crate::{Std, Time};

/// The tokio runtime that the calling code runs in. Timed waits need its time driver.
///
/// They follow its clock, also when that is paused, and like its own timers they are rounded up to a millisecond.
#[derive(Clone, Copy, Debug)]
pub enum Tokio {}

impl Timer for Tokio {
    type Kernel = Std;
    type Delay = Sleep;

    #[inline]
    fn now() -> Time {
        Instant::now().into()
    }

    #[inline]
    fn delay_until(time: Time) -> Sleep {
        // Tokio panics on an instant within a millisecond of the last.
        let instant = time.instant().filter(|it| it.checked_add(Duration::from_secs(1)).is_some());
        instant.map_or_else(|| sleep(Duration::MAX), |instant| sleep_until(instant.into()))
    }

    #[inline]
    fn delay(duration: Duration) -> Sleep {
        sleep(duration)
    }
}

impl Executor for Tokio {
    fn spawn(task: impl Future<Output = ()> + Send + 'static) {
        ::tokio::spawn(task);
    }
}

impl From<Instant> for Time {
    #[inline]
    fn from(instant: Instant) -> Self {
        instant.into_std().into()
    }
}
