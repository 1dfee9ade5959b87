//! A remote call is an entry call like any other.

use rendez::future::{Async, Executor, Timer, Tokio, accept};
use rendez::{Builder, Queuing, task};
use rendez_remote::{CallError, ErrorKind, bind, export};
use tokio::time::{Instant, timeout};

use crate::bank::{Bank, LEASE, Pair, ms, not_sent, refused, sleep};
use crate::network::Network;

#[paused_test]
async fn an_ordinary_call_costs_two_messages() {
    let pair = Pair::new().await;
    pair.open().await;
    pair.network.wires().tape = Some(Vec::new());
    for count in 1..=100 {
        assert_eq!(pair.pay.call_timeout(7, ms(50)).await, Ok(count));
    }
    sleep(1000).await;
    assert_eq!(pair.network.wires().tape.take().unwrap().len(), 200);
}

#[paused_test]
async fn a_conditional_call_goes_ahead_only_on_an_open_entry() {
    let pair = Pair::new().await;
    assert_eq!(pair.pay.try_call(1).await, Err(CallError::Cancelled(1)));
    pair.open().await;
    assert_eq!(pair.pay.try_call(2).await, Ok(1));
    assert_eq!(pair.pay.call_timeout(3, std::time::Duration::from_nanos(1)).await, Ok(2));
    assert_eq!(pair.pay.call_until(4, Tokio::now() - ms(5)).await, Ok(3));
    assert_eq!(pair.audit().await, (vec![2, 3, 4], 0));
}

#[paused_test]
async fn a_timed_call_expires_on_time_and_is_never_served_later() {
    let (pair, start) = (Pair::new().await, Instant::now());
    assert_eq!(pair.pay.call_timeout(1, ms(70)).await, Err(CallError::Cancelled(1)));
    assert_eq!(pair.pay.call_until(2, Tokio::now() + ms(30)).await, Err(CallError::Cancelled(2)));
    assert_eq!(start.elapsed(), ms(100));
    pair.open().await;
    assert_eq!(pair.audit().await, (vec![], 0));
    assert_eq!(pair.pay.call_timeout(3, std::time::Duration::MAX).await, Ok(1));
}

#[paused_test]
async fn a_body_may_outlast_the_timeout_and_many_leases() {
    let pair = Pair::new().await;
    assert_eq!(pair.dawdle.call_timeout(100_000, ms(5)).await, Ok(100_000));
}

#[paused_test]
async fn remote_and_local_calls_are_counted_and_served_in_one_order() {
    let pair = Pair::new().await;
    let first = pair.queue(1).await;
    let second = pair.bank.pay.start(2);
    let third = pair.queue(3).await;
    tokio::time::sleep(3 * LEASE).await;
    assert_eq!(pair.audit().await, (vec![], 3));
    pair.open().await;
    assert_eq!((first.await.unwrap(), second.await, third.await.unwrap()), (Ok(1), Ok(2), Ok(3)));
}

#[paused_test]
async fn calls_made_together_queue_in_the_order_made() {
    let pair = Pair::new().await;
    let calls = Vec::from_iter((0..600).map(|cents| pair.pay.call(cents)));
    let calls = futures_util::stream::FuturesUnordered::from_iter(calls);
    tokio::join!(futures_util::StreamExt::count(calls), async {
        sleep(1).await;
        pair.open().await;
    });
    assert_eq!(pair.audit().await, (Vec::from_iter(0..600), 0));
}

#[paused_test]
async fn a_call_that_is_withdrawn_tells_what_became_of_it() {
    let pair = Pair::new().await;
    assert_eq!(pair.pay.call(1).withdraw().await, Err(CallError::Cancelled(1)));

    let mut queued = pair.pay.call(2);
    timeout(ms(5), &mut queued).await.unwrap_err();
    assert_eq!(queued.withdraw().await, Err(CallError::Cancelled(2)));

    let mut begun = pair.dawdle.call(50);
    timeout(ms(5), &mut begun).await.unwrap_err();
    assert_eq!(begun.withdraw().await, Ok(50));
}

#[paused_test]
async fn a_call_that_is_dropped_leaves_its_queue() {
    let pair = Pair::new().await;
    let call = pair.queue(1).await;
    assert_eq!(pair.audit().await.1, 1);
    call.abort();
    sleep(1).await;
    assert_eq!(pair.audit().await.1, 0);
}

task! { type Desk { entry ask(number: u32) -> u32; entry later(number: u32) -> u32; entry window[3](name: String) -> usize; } }

#[paused_test]
async fn a_requeued_call_keeps_its_deadline_only_with_abort() {
    let (desk, _) = Tokio::spawn_task::<Desk, ()>(async |me| {
        let (number, call) = me.ask.enter().await;
        call.requeue_with_abort(&me.later, number + 1);
        let (number, call) = me.ask.enter().await;
        call.requeue(&me.later, number + 1);
        sleep(500).await;
        accept!(me.later(number) { number * 10 });
    });
    let network = Network::new(0);
    let _export = export("desk", &desk).entry(|it| &it.ask).start(&network).await.unwrap();
    let ask = bind::<Desk>(&network, "desk").await.unwrap().entry(|it| &it.ask).unwrap();
    assert_eq!(ask.call_timeout(1, ms(20)).await, Err(CallError::Cancelled(2)));
    assert_eq!(ask.call_timeout(3, ms(20)).await, Ok(40));
}

#[paused_test]
async fn a_body_that_fails_and_a_task_that_ends_are_reported_as_for_a_local_call() {
    let (desk, _) = Tokio::spawn_task::<Desk, ()>(async |me| {
        drop(me.ask.enter().await);
        let _held = me.ask.enter().await;
        std::future::pending().await
    });
    let network = Network::new(0);
    let _export = export("desk", &desk).entry(|it| &it.ask).start(&network).await.unwrap();
    let ask = bind::<Desk>(&network, "desk").await.unwrap().entry(|it| &it.ask).unwrap();
    assert_eq!(ask.call(1).await, Err(CallError::Raised));
    let (in_body, queued, ()) = tokio::join!(ask.call(2), ask.call(3), async {
        sleep(5).await;
        desk.abort();
    });
    assert_eq!(
        (in_body, queued),
        (Err(CallError::TaskingError(None)), Err(CallError::TaskingError(Some(3))))
    );
    assert_eq!(ask.try_call(4).await, Err(CallError::TaskingError(Some(4))));
}

#[paused_test]
async fn a_remote_call_has_its_callers_priority() {
    let builder = Builder::<Async<Tokio>>::new;
    let (desk, served) = builder().with_queuing(Queuing::Priority).task::<Desk, _>(async |me| {
        sleep(100).await;
        let mut served = Vec::new();
        while me.ask.count() > 0 {
            let (number, call) = me.ask.enter().await;
            served.push((number, call.priority()));
            call.reply(0);
        }
        served
    });
    let network = Network::new(0);
    let _export = export("desk", &desk).entry(|it| &it.ask).start(&network).await.unwrap();
    let ask = bind::<Desk>(&network, "desk").await.unwrap().entry(|it| &it.ask).unwrap();
    let _local = desk.ask.start(0);
    for (number, priority) in [(1, -3), (2, 90)] {
        let ask = ask.clone();
        builder().with_priority(priority).task::<Desk, _>(async move |_| ask.call(number).await.unwrap());
    }
    assert_eq!(served.await.unwrap(), [(2, 90), (0, 48), (1, -3)]);
}

#[paused_test]
async fn only_exported_entries_and_members_can_be_reached() {
    let (desk, _) = Tokio::spawn_task::<Desk, ()>(async |me| accept!(me.window[2](name) { name.len() }));
    let network = Network::new(0);
    let _export = export("desk", &desk).family(|it| &it.window[1..]).start(&network).await.unwrap();
    let remote = bind::<Desk>(&network, "desk").await.unwrap();
    let error = remote.entry(|it| &it.ask).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoSuchEntry);
    assert_eq!(error.to_string(), r#""desk" does not export ask, only window(1), window(2)"#);
    assert_eq!(remote.entry(|it| &it.window[0]).unwrap_err().kind(), ErrorKind::NoSuchEntry);
    let window = |member: usize| remote.entry(|it| &it.window[member]).unwrap();
    assert_eq!(window(1).try_call("Ada".into()).await, Err(CallError::Cancelled("Ada".into())));
    assert_eq!(window(2).call("Ada".into()).await, Ok(3));
}

#[paused_test]
async fn closing_refuses_queued_calls_and_sees_the_others_out() {
    let pair = Pair::new().await;
    let queued = pair.queue(1).await;
    let (begun, late, ()) = tokio::join!(
        pair.dawdle.call(60_000),
        async {
            sleep(10).await;
            pair.pay.call(2).await
        },
        async {
            sleep(5).await;
            pair.export.close().await;
        }
    );
    let closed =
        |cents: u32| (cents, ErrorKind::Closed, r#"the export of "bank" has been closed"#.to_string());
    assert_eq!((begun, refused(queued.await.unwrap()), refused(late)), (Ok(60_000), closed(1), closed(2)));
    sleep(1).await;
    assert_eq!(not_sent(pair.pay.call(3).await), closed(3));
    assert_eq!(pair.bank.audit().await, Ok((vec![], 0)));
}

#[paused_test]
async fn an_export_keeps_its_task_alive_and_a_binding_does_not() {
    let Pair { bank, export, network, .. } = Pair::new().await;
    let (task, _remote) = (rendez::Task::clone(&bank), bind::<Bank>(&network, "bank").await.unwrap());
    drop(bank);
    sleep(1).await;
    assert!(task.callable());
    drop(export);
    sleep(1).await;
    assert!(task.terminated());
}
