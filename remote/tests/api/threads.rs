//! Threads call a task on a thread, with no runtime, through each of the in-memory transports.

use std::time::Duration;

use rendez::{scope, select, task};
use rendez_remote::transport::Memory;
use rendez_remote::{CallError, ErrorKind, Wait, bind, export};

task! { type Till { entry pay(cents: u64); entry total() -> u64; entry urgency() -> i32; } }

/// So long that no machine is too slow for it.
const LEASE: Duration = Duration::from_secs(3600);

#[test]
fn no_money_is_lost_on_buffered_or_unbuffered_messages() {
    for network in [Memory::unbuffered(), Memory::buffered(1), Memory::buffered(64)] {
        scope(|s| {
            let till = s.task::<Till>(|me| {
                let mut total = 0;
                loop {
                    select! {
                        accept me.pay(cents) { total += cents; std::thread::yield_now() }
                        or accept me.total() { total }
                        or terminate
                    }
                }
            });
            let export =
                export("till", &till).entry(|it| &it.pay).with_lease(LEASE).start(&network).wait().unwrap();
            let pay_some = || {
                let pay = bind::<Till>(&network, "till").wait().unwrap().entry(|it| &it.pay).unwrap();
                let pay_one =
                    |cents: u64| match pay.call_timeout(cents, Duration::from_micros(cents % 50)).wait() {
                        Ok(()) => cents,
                        other => {
                            assert_eq!(other, Err(CallError::Cancelled(cents)));
                            0
                        }
                    };
                (1..=300).map(pay_one).sum::<u64>() + pay.call(1000).wait().map(|()| 1000).unwrap()
            };
            let paid = std::thread::scope(|threads| {
                Vec::from_iter((0..4).map(|_| threads.spawn(pay_some)))
                    .into_iter()
                    .map(|it| it.join().unwrap())
                    .sum()
            });
            export.close().wait();
            assert_eq!(till.total(), Ok(paid));
        });
    }
}

#[test]
fn a_threads_call_has_its_priority_and_a_master_does_not_wait_for_remote_callers() {
    let network = Memory::unbuffered();
    let (_export, urgency) = scope(|s| {
        let till = s.task::<Till>(|me| {
            let ((), call) = me.urgency.enter();
            let priority = call.priority();
            call.reply(priority);
            select! { accept me.urgency() { 0 } or terminate }
        });
        let export =
            export("till", &till).entry(|it| &it.urgency).with_lease(LEASE).start(&network).wait().unwrap();
        let urgency = bind::<Till>(&network, "till").wait().unwrap().entry(|it| &it.urgency).unwrap();
        rendez::current_task().set_priority(77);
        assert_eq!(urgency.call(()).wait(), Ok(77));
        (export, urgency)
    });
    assert_eq!(urgency.call(()).wait(), Err(CallError::TaskingError(Some(()))));
}

#[test]
fn a_binding_whose_runtime_has_stopped_says_so() {
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
    let pair = runtime.block_on(crate::bank::Pair::new());
    drop(runtime);
    assert_eq!(crate::bank::not_sent(pair.pay.call(1).wait()).1, ErrorKind::Transport);
}
