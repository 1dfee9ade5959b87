//! A flood meets a limit, and memory does not grow with use.

use rendez::future::{Executor, Tokio, select};
use rendez_remote::transport::{Address, Memory, Transport};
use rendez_remote::{CallError, ErrorKind, Exporter, bind, export};

use crate::bank::{self, Bank, LEASE, Pair, exporter, ms, not_sent, refused, sleep};
use crate::network::Network;

#[paused_test]
async fn a_flood_from_one_binding_is_stopped_before_it_leaves() {
    let pair = Pair::new().await;
    let calls = futures_util::future::join_all((0..3000).map(|cents| pair.pay.call(cents)));
    let (results, ()) = tokio::join!(calls, async {
        sleep(1).await;
        assert_eq!(pair.audit().await.1, 1024);
        pair.open().await;
    });
    let (served, stopped) = results.split_at(1024);
    assert!(served.iter().all(Result::is_ok));
    let text = r#""bank" takes 1024 calls at a time from one binding, and all are open"#;
    for (result, cents) in stopped.iter().zip(1024..) {
        assert_eq!(not_sent(result.clone()), (cents, ErrorKind::Busy, text.into()));
    }
    assert_eq!(pair.remote.counters().refused, 1976);
}

#[paused_test]
async fn a_call_that_was_refused_stays_refused_when_it_is_repeated() {
    let limits: [fn(Exporter<Bank>) -> Exporter<Bank>; 2] =
        [|it| it.with_max_calls(2), |it| it.with_max_bytes(2)];
    for limit in limits {
        let pair = Pair::with(limit).await;
        let _queued = (pair.queue(1).await, pair.queue(2).await);
        pair.network.wires().tape = Some(Vec::new());
        let text = r#""bank" is at its limit of open calls or of bytes"#;
        assert_eq!(refused(pair.pay.call(3).await), (3, ErrorKind::Busy, text.into()));
        let (to, call) = pair.network.wires().tape.take().unwrap().remove(0);

        pair.open().await;
        tokio::time::sleep(LEASE).await;
        pair.network.send(to, call).await.unwrap();
        assert_eq!(pair.pay.call(4).await, Ok(3));
        assert_eq!((pair.audit().await.0, pair.export.counters().refused), (vec![1, 2, 4], 1));
    }
}

#[paused_test]
async fn a_caller_too_many_is_refused_until_another_leaves() {
    let Pair { network, export: _export, remote, pay, dawdle, .. } =
        Pair::with(|it| it.with_max_callers(1)).await;
    let error = bind::<Bank>(&network, "bank").await.unwrap_err();
    assert_eq!(
        (error.kind(), &*error.to_string()),
        (ErrorKind::Busy, r#""bank" has all the callers that it takes"#)
    );
    drop((remote, pay, dawdle));
    sleep(1).await;
    bind::<Bank>(&network, "bank").await.unwrap();
}

rendez::task! { type Echo { entry stretch(text: String, times: usize) -> String; } }

#[paused_test]
async fn a_value_too_large_for_a_message_is_reported_with_what_became_of_the_call() {
    for (carried, most) in [(5000, 5000), (usize::MAX, 1 << 20)] {
        let (echo, _) = Tokio::spawn_task::<Echo, ()>(async |me| {
            loop {
                select! { accept me.stretch(text, times) { text.repeat(times) } or terminate }
            }
        });
        let network = Network::new(0);
        network.wires().max_message = carried;
        network.wires().tape = Some(Vec::new());
        let _export = export("echo", &echo).entry(|it| &it.stretch).start(&network).await.unwrap();
        let stretch = bind::<Echo>(&network, "echo").await.unwrap().entry(|it| &it.stretch).unwrap();

        let mut served = 0;
        for length in most - 85..most - 55 {
            match stretch.call(("x".repeat(length), 0)).await {
                Ok(_) => served += 1,
                error => assert_eq!(
                    not_sent(error).2,
                    format!(
                        r#"in the arguments of entry stretch of "echo": over the {} bytes that fit in a message"#,
                        most - 74
                    )
                ),
            }
            match stretch.call(("x".into(), length)).await {
                Ok(_) => served += 1,
                Err(CallError::ResultLost(why)) => {
                    assert!(why.to_string().starts_with("in the result of entry stretch"))
                }
                Err(other) => panic!("{other}"),
            }
        }
        let largest = network.wires().tape.take().unwrap().iter().map(|(_, message)| message.len()).max();
        assert_eq!((largest, served > 20), (Some(most), true));
    }
}

#[paused_test]
async fn a_listener_that_takes_nothing_holds_up_nobody_else() {
    use rendez_remote::protocol::{Header, Id, Message, encode};
    let (network, bank) = (Memory::unbuffered().on::<Tokio>(), bank::start());
    let (exporter, theirs) = (exporter(&bank), network.clone());
    let export = tokio::spawn(async move { exporter.start(&theirs).await }).await.unwrap().unwrap();
    let _stalled = network.listen(&Address::of_caller(Id(7))).await.unwrap();
    let bind_stalled = encode(Header { caller: Id(7), host: Id::ANY, session: 0 }, &Message::Bind);
    let dawdle = bind::<Bank>(&network, "bank").await.unwrap().entry(|it| &it.dawdle).unwrap();
    // Each answer weighs a little over 2 KiB, and 32 MiB may wait.
    for (binds, dropped) in [(100, 0..1), (17_000, 15_000..16_384)] {
        for _ in 0..binds {
            network.send(Address::of_task("bank").unwrap(), bind_stalled.clone()).await.unwrap();
        }
        assert_eq!(dawdle.call(1).await, Ok(1));
        assert!(dropped.contains(&export.counters().unsent), "{:?}", export.counters());
    }
}

#[test]
fn memory_grows_neither_with_calls_nor_with_callers_that_come_and_go() {
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
    let (network, bank) = runtime.block_on(async { (Memory::buffered(8).on::<Tokio>(), bank::start()) });
    let _export = runtime.block_on(exporter(&bank).start(&network)).unwrap();
    let dawdle = runtime.block_on(bind::<Bank>(&network, "bank")).unwrap().entry(|it| &it.dawdle).unwrap();
    let work = async |rounds: usize| {
        for _ in 0..rounds {
            let pay = bind::<Bank>(&network, "bank").await.unwrap().entry(|it| &it.pay).unwrap();
            assert_eq!(pay.call_timeout(1, ms(2)).await, Err(CallError::Cancelled(1)));
            tokio::time::timeout(ms(1), pay.call(2)).await.unwrap_err();
            for _ in 0..20 {
                assert_eq!(dawdle.call_timeout(0, 100 * LEASE).await, Ok(0));
            }
        }
        sleep(1).await;
    };
    runtime.block_on(work(20));
    let growth = allocation_counter::measure(|| runtime.block_on(work(500))).bytes_current;
    assert!(growth < 500, "{growth} bytes for 11,000 calls and 500 callers");
}
