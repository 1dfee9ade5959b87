//! Messages are lost, and so are callers and tasks.

use rendez_remote::{CallError, ErrorKind, bind, bind_timeout};
use tokio::time::Instant;

use crate::bank::{self, Bank, LEASE, Pair, exporter, ms, not_sent, sleep};
use crate::network::Network;

#[paused_test]
async fn the_calls_of_a_vanished_caller_leave_after_the_lease() {
    let pair = Pair::with(|it| it.with_lease(ms(800))).await;
    let call = pair.queue(1).await;
    pair.network.cut(1);
    sleep(790).await;
    assert_eq!(pair.audit().await.1, 1);
    sleep(20).await;
    assert_eq!((pair.audit().await.1, pair.export.counters().lapsed), (0, 1));
    assert_eq!(call.await.unwrap(), Err(CallError::Unknown));
}

#[paused_test]
async fn silence_is_never_taken_for_a_cancellation() {
    let (pair, start) = (Pair::new().await, Instant::now());
    pair.open().await;
    pair.network.wires().deaf.insert(1);
    assert_eq!(pair.pay.call_timeout(1, ms(5)).await, Err(CallError::Unknown));
    assert_eq!((pair.audit().await.0, start.elapsed()), (vec![1], LEASE));
}

#[paused_test]
async fn a_partition_shorter_than_the_lease_loses_nothing() {
    for is_reply_lost in [false, true] {
        let pair = Pair::new().await;
        let call = if is_reply_lost { Some(pair.queue(1).await) } else { None };
        sleep(2000).await;
        pair.network.cut(1);
        let call = match call {
            Some(call) => call,
            None => pair.queue(1).await,
        };
        pair.open().await;
        sleep(7000).await;
        pair.network.heal();
        assert_eq!((call.await.unwrap(), pair.audit().await.0), (Ok(1), vec![1]));
    }
}

#[paused_test]
async fn a_call_that_is_sent_again_has_only_the_time_that_is_left() {
    let (pair, start) = (Pair::new().await, Instant::now());
    pair.network.cut(1);
    let (result, ()) = tokio::join!(pair.pay.call_timeout(1, ms(3000)), async {
        sleep(1000).await;
        pair.network.heal();
    });
    assert_eq!(result, Err(CallError::Cancelled(1)));
    assert!((ms(3000)..ms(3003)).contains(&start.elapsed()), "{:?}", start.elapsed());
}

#[paused_test]
async fn without_contact_calls_are_not_sent_and_a_binding_finds_its_task_again() {
    let pair = Pair::new().await;
    pair.open().await;
    pair.network.cut(1);
    tokio::time::sleep(2 * LEASE).await;
    let start = Instant::now();
    let silent = r#""bank" does not answer, and if it has restarted, bind again"#.to_string();
    assert_eq!(not_sent(pair.pay.try_call(1).await), (1, ErrorKind::NoContact, silent));
    assert_eq!(not_sent(pair.pay.call_timeout(2, ms(30)).await).0, 2);
    assert_eq!(not_sent(pair.pay.call(3).await).0, 3);
    assert_eq!(start.elapsed(), ms(30) + LEASE);

    let waiting = pair.queue(4).await;
    pair.network.heal();
    assert_eq!((waiting.await.unwrap(), pair.audit().await.0), (Ok(1), vec![4]));
}

#[paused_test]
async fn a_task_that_has_restarted_takes_no_old_call() {
    let pair = Pair::new().await;
    pair.network.wires().tape = Some(Vec::new());
    let call = pair.queue(1).await;
    pair.network.cut(0);

    let again = bank::start();
    again.set_open(true).await.unwrap();
    let export = exporter(&again).start(&pair.network.machine(2)).await.unwrap();
    assert_eq!(call.await.unwrap(), Err(CallError::Unknown));
    assert_eq!(not_sent(pair.pay.call(2).await).1, ErrorKind::NoContact);
    let pay = bind::<Bank>(&pair.network.machine(1), "bank").await.unwrap().entry(|it| &it.pay).unwrap();
    assert_eq!(pay.call(3).await, Ok(1));

    let tape = pair.network.wires().tape.take().unwrap();
    for (to, message) in tape {
        rendez_remote::transport::Transport::send(&pair.network.machine(1), to, message).await.unwrap();
    }
    sleep(1).await;
    assert_eq!(again.audit().await, Ok((vec![3], 0)));
    assert!(export.counters().stray > 0);
}

#[paused_test]
async fn of_two_tasks_with_one_name_each_caller_reaches_one() {
    let (network, banks) = (Network::new(3), [bank::start(), bank::start()]);
    network.wires().delay = 1..=9;
    let mut exports = Vec::new();
    for bank in &banks {
        bank.set_open(true).await.unwrap();
        exports.push(exporter(bank).start(&network).await.unwrap());
    }
    for caller in 0..20 {
        let pay = bind::<Bank>(&network, "bank").await.unwrap().entry(|it| &it.pay).unwrap();
        assert!(pay.call(caller).await.is_ok() && pay.call(caller).await.is_ok());
    }
    let (one, other) = (banks[0].audit().await.unwrap().0, banks[1].audit().await.unwrap().0);
    assert!(!one.is_empty() && !other.is_empty() && one.iter().all(|caller| !other.contains(caller)));
    assert_eq!(one.len() + other.len(), 40);
}

#[paused_test]
async fn binding_waits_for_the_task_to_appear_but_not_for_ever() {
    let network = Network::new(0);
    let error = bind_timeout::<Bank>(&network, "bank", ms(250)).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoContact);
    assert_eq!(error.to_string(), r#"no task named "bank" has answered in 250ms"#);

    let (remote, _export) =
        tokio::join!(bind_timeout::<Bank>(&network, "bank", std::time::Duration::MAX), async {
            sleep(60_000).await;
            exporter(&bank::start()).start(&network).await.unwrap()
        });
    assert_eq!(remote.unwrap().entry(|it| &it.dawdle).unwrap().call(1).await, Ok(1));
}

#[paused_test]
async fn an_inbox_that_ends_leaves_nobody_waiting() {
    for machine in [0, 1] {
        let pair = Pair::new().await;
        let call = pair.queue(1).await;
        pair.network.unplug(machine);
        let ending = call.await.unwrap().unwrap_err();
        assert_eq!(ending.into_arguments(), (machine == 0).then_some(1));
        sleep(1).await;
        assert_eq!((pair.audit().await.1, not_sent(pair.pay.call(2).await).0), (0, 2));
    }
}
