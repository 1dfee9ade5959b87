//! Futures that withdraw their calls, and are dropped wherever they wait.

use std::time::Duration;

use fastrand::Rng;
use rendez::future::{Async, AsyncOwner, Executor, Threads, Tokio, scope, select};
use rendez::shuttle::{Checker, Shuttle};
use rendez::{Builder, History, Kernel, task};
use shuttle::scheduler::RandomScheduler;

use crate::{judge_finished, scale};

const MOMENT: Duration = Duration::from_micros(50);

task! {
    type Server {
        entry ask[2]();
        entry pass_on();
    }
}

async fn may_drop<E: Executor, F: Future>(future: F) -> Option<F::Output> {
    Threads::<E::Kernel>::may_drop(future).await
}

async fn serve<E: Executor>(me: Server<AsyncOwner<E>>) {
    loop {
        may_drop::<E, _>(async {
            select! { accept me.ask[0]() { E::delay(MOMENT).await } or delay MOMENT }
        })
        .await;
        let step = async {
            select! {
                accept me.ask[0]() => { true }
                or accept me.ask[1]() => { true }
                or accept me.pass_on() as call {
                    let target = &me.ask[1];
                    if E::Kernel::choose(2) == 0 { call.requeue(target, ()) } else { call.requeue_with_abort(target, ()) }
                } => { true }
                or terminate => { false }
            }
        };
        if may_drop::<E, _>(step).await == Some(false) {
            return;
        }
    }
}

async fn pester<E: Executor>(server: Server<Async<E>>, mut dice: Rng) {
    for _ in 0..4 {
        let entry = [&server.ask[0], &server.ask[1], &server.pass_on][dice.usize(..3)];
        match dice.u8(..6) {
            0 => _ = entry.call(()).await,
            1 => _ = entry.try_call(()).await,
            2 => _ = entry.call_timeout((), MOMENT).await,
            3 => _ = may_drop::<E, _>(entry.call(())).await,
            4 => _ = tokio::join!(entry.call(()), server.ask[0].call_timeout((), MOMENT)),
            _ => _ = entry.start(()).withdraw().await,
        }
    }
}

/// A task without a scope, which runs a scope that may be dropped, with a server that may be aborted.
async fn program<E: Executor>(history: History, seed: u64) {
    let mut dice = Rng::with_seed(seed);
    let mut theirs = dice.fork();
    let (outer, end) = Builder::<Async<E>>::new().with_history(&history).task::<Server, _>(async move |me| {
        let block = scope::<E, _>(async move |s| {
            let inner = s.task::<Server>(serve);
            s.spawn(pester(inner.clone(), theirs.fork()));
            pester(inner.clone(), theirs.fork()).await;
            if theirs.u8(..3) == 0 {
                inner.abort();
            }
        });
        if seed.is_multiple_of(3) {
            _ = may_drop::<E, _>(block).await
        } else {
            block.await
        }
        serve(me).await;
    });
    pester(outer, dice.fork()).await;
    _ = end.await;
}

fn assert_legal(history: &History) -> String {
    let history = history.to_string();
    let verdict = judge_finished(&history);
    assert!(verdict.is_legal(), "{history}{verdict}");
    history
}

#[test]
fn futures_leave_legal_histories_under_shuttle() {
    for seed in 0..30 * scale() as u64 {
        Checker::new().check(RandomScheduler::new_from_seed(seed, 10), move || {
            let history = History::new();
            Threads::<Shuttle>::block_on(program::<Threads<Shuttle>>(history.clone(), seed));
            assert_legal(&history);
        });
    }
}

#[test]
fn futures_leave_legal_histories_on_tokio() {
    let paused = tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build();
    let parallel = tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_time().build();
    for runtime in [paused.unwrap(), parallel.unwrap()] {
        let run = |seed| {
            let history = History::new();
            runtime.block_on(program::<Tokio>(history.clone(), seed));
            assert_legal(&history)
        };
        let histories: Vec<String> = (0..100 * scale() as u64).map(run).collect();
        let served = histories.iter().find(|it| it.contains(r#""event":"return","id":1,"result":"served""#));
        let lie = served
            .expect("no first call was served")
            .replace(r#""return","id":1,"result":"served""#, r#""return","id":1,"result":"cancelled""#);
        assert!(!judge_finished(&lie).is_legal(), "{lie}");
    }
}
