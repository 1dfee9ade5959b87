//! One process is killed or paused, at a known point in the middle of a call.

use std::time::Duration;

use rendez_remote::{CallError, Wait};

use crate::books::{Told, terms};
use crate::process::eventually;
use crate::roles::{ENDLESS, Ledger, Transfer, find_ledger, open_ledger};
use crate::stage::{LONG_LEASE, SHORT_LEASE, Stage};

fn await_queue(ledger: &Ledger, length: usize) {
    eventually(&format!("{length} calls wait"), || (ledger.audit().unwrap().1 == length).then_some(()));
}

fn find_transfer(stage: &Stage) -> Transfer {
    stage.run(find_ledger(&stage.network)).entry(|it| &it.transfer).unwrap()
}

pub fn the_call_of_a_caller_that_is_killed_or_paused_leaves_its_queue() {
    let stage = Stage::new("");
    let (ledger, _export) = stage.run(open_ledger(&stage.network, &stage.books, SHORT_LEASE));
    ledger.set_open(false).unwrap();
    let mut caller = stage.start("patient", 1);
    await_queue(&ledger, 1);
    caller.pause();
    await_queue(&ledger, 0);

    caller.resume();
    await_queue(&ledger, 1);
    assert!(stage.books.log().iter().any(|&(_, told, _)| told == Told::Unknown), "it has called again since");
    caller.kill();
    await_queue(&ledger, 0);
    assert_eq!(stage.books.journal(), []);
}

pub fn a_task_that_is_killed_in_a_body_leaves_the_call_unknown_and_its_successor_does_not_run_it() {
    let stage = Stage::new("");
    let mut task = stage.start("ledger", 5 * SHORT_LEASE.as_millis());
    let old = find_transfer(&stage);
    let call = stage.runtime.spawn({
        let old = old.clone();
        async move { old.call_timeout((ENDLESS, terms(ENDLESS)), LONG_LEASE).await }
    });
    eventually("the body runs", || stage.books.journal().pop());
    task.kill();

    let _successor = stage.start("ledger", LONG_LEASE.as_millis());
    assert_eq!(find_transfer(&stage).call((1, terms(1))).wait(), Ok(2));
    assert_eq!(stage.run(call).unwrap(), Err(CallError::Unknown));
    assert!(matches!(old.try_call((2, terms(2))).wait(), Err(CallError::NotSent(..))));
    assert_eq!(stage.books.journal().len(), 2);
}

pub fn a_timed_call_on_a_paused_task_waits_for_the_truth() {
    let stage = Stage::new("");
    let task = stage.start("ledger", LONG_LEASE.as_millis());
    let transfer = find_transfer(&stage);
    task.pause();
    let mut call = transfer.call_timeout((1, terms(1)), Duration::from_millis(1));
    stage.run(async { tokio::time::timeout(Duration::from_secs(1), &mut call).await.unwrap_err() });
    task.resume();
    match stage.run(call) {
        Ok(place) => assert_eq!((place, stage.books.journal().len()), (1, 1)),
        other => {
            assert_eq!((other, stage.books.journal().len()), (Err(CallError::Cancelled((1, terms(1)))), 0))
        }
    }
}

pub fn a_reply_outlasts_a_server_that_is_killed_or_paused() {
    for is_killed in [true, false] {
        let mut stage = Stage::new("");
        let (ledger, _export) = stage.run(open_ledger(&stage.network, &stage.books, LONG_LEASE));
        ledger.set_open(false).unwrap();
        let transfer = find_transfer(&stage);
        let call =
            stage.runtime.spawn(async move { transfer.call_timeout((1, terms(1)), 2 * LONG_LEASE).await });
        await_queue(&ledger, 1);

        if is_killed {
            stage.server.process.kill()
        } else {
            stage.server.process.pause()
        }
        ledger.set_open(true).unwrap();
        eventually("the body has run", || stage.books.journal().pop());
        assert!(!call.is_finished());
        if is_killed {
            stage.server.start_again()
        } else {
            stage.server.process.resume()
        }
        assert_eq!((stage.run(call).unwrap(), stage.books.journal().len()), (Ok(1), 1));
    }
}
