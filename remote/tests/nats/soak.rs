//! Transfers with short timeouts, while callers, the task's process and the server are killed and paused by turns.

use std::thread::sleep;

use rendez_remote::Wait;

use crate::books::{ACCOUNTS, Told, balances};
use crate::process::{Process, eventually};
use crate::roles::find_ledger;
use crate::stage::{SHORT_LEASE, Stage};

/// Those that left their callers. A call that was not sent is too easy to count.
const TRANSFERS: usize = 100_000;
/// Twice each: three victims, and three things to do to them.
const FAULTS: usize = 18;

pub fn the_books_are_exact_after_100_000_transfers_under_faults() {
    let mut stage = Stage::new("");
    let mut task = stage.start("ledger", SHORT_LEASE.as_millis());
    let mut callers = [1, 2, 3].map(|number| stage.start("hurried", number));
    let await_progress = |stage: &Stage, callers: &mut [Process], part: usize| {
        eventually("the transfers go on", || {
            sleep(SHORT_LEASE / 20);
            callers.iter_mut().for_each(Process::assert_alive);
            let left =
                stage.books.log().iter().filter(|it| !matches!(it.1, Told::Nothing | Told::NotSent)).count();
            (left * (FAULTS + 1) >= TRANSFERS * part).then_some(())
        });
    };
    for fault in 0..FAULTS {
        await_progress(&stage, &mut callers, fault + 1);
        let (victim, harm, caller) = (fault % 3, fault / 3 % 3, fastrand::usize(..callers.len()));
        let process = match victim {
            0 => &mut callers[caller],
            1 => &mut task,
            _ => &mut stage.server.process,
        };
        if harm > 0 {
            process.pause();
            sleep(if harm == 1 { SHORT_LEASE / 4 } else { SHORT_LEASE * 3 / 2 });
            process.resume();
            continue;
        }
        process.kill();
        match victim {
            0 => callers[caller] = stage.start("hurried", 4 + fault as u128),
            1 => task = stage.start("ledger", SHORT_LEASE.as_millis()),
            _ => stage.server.start_again(),
        }
    }
    await_progress(&stage, &mut callers, FAULTS + 1);
    callers.into_iter().for_each(Process::finish);

    let (accounts, _) = eventually("the ledger answers, and no call waits", || {
        let audit = stage.run(find_ledger(&stage.network)).entry(|it| &it.audit).unwrap();
        audit.call(()).wait().ok().filter(|&(_, waiting)| waiting == 0)
    });
    let counts = stage.books.audit().unwrap();
    println!("what callers were told: [did not run, ran once] {counts:?}");
    assert_eq!(accounts, balances(stage.books.journal().into_iter().map(|it| it.1), [0; ACCOUNTS]));
    assert!([Told::Served, Told::Cancelled, Told::Unknown].iter().all(|told| counts.contains_key(told)));
}
