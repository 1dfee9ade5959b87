//! Futures under the checkers: the two headline invariants with a drop at every await point, and what is theirs alone.
//!
//! Each program's whole set of outcomes is asserted, for loom. Loom without shortcuts and shuttle must stay within it.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::task::Poll;

use rendez::CallError::{self, Cancelled, Raised, TaskingError};
use rendez::future::{Async, AsyncOwner, Executor, Handle, Threads, Timer, accept, scope, select};
use rendez::loom::{Checker, Loom};
use rendez::{Kernel, Tasking, task};

use crate::{SECOND, complaint, outcomes, search, words};

task! {
    type Server {
        entry first(n: u32) -> u32;
        entry second(n: u32) -> u32;
    }
}

type Me<K> = Server<AsyncOwner<Threads<K>>>;
type Handles<K> = Server<Async<Threads<K>>>;
type Reply = Result<u32, CallError<u32>>;

/// The sum of the arguments that bodies have ended with. It is read only once the scope has ended.
#[derive(Clone, Default)]
struct Sum(Arc<AtomicU32>);

impl Sum {
    fn add(&self, n: u32) -> u32 {
        self.0.fetch_add(n, Relaxed);
        10 * n
    }
}

/// What the main future makes of a server, and the sum.
fn run<K: Kernel, T, F: Future<Output = ()> + Send + 'static>(
    body: impl FnOnce(Me<K>, Sum) -> F + Send + 'static,
    main: impl AsyncFnOnce(Handles<K>) -> T,
) -> (T, u32) {
    let sum = Sum::default();
    let theirs = sum.clone();
    let block = scope::<Threads<K>, _>(async |s| main(s.task::<Server>(|me| body(me, theirs))).await);
    (Threads::<K>::block_on(block), sum.0.load(Relaxed))
}

/// Declares a test that `$program::<K>` has exactly these outcomes.
macro_rules! check {
    ($name:ident, $program:ident, $expected:expr) => {
        #[test]
        fn $name() {
            let expected = BTreeSet::from($expected);
            assert_outcomes($program::<Loom>, &expected);
            #[cfg(feature = "shuttle")]
            {
                let checker = rendez::shuttle::Checker::new().spurious_wakeups(true);
                let sampled = crate::shuttle::sample(checker, $program::<rendez::shuttle::Shuttle>);
                assert!(sampled.is_subset(&expected), "shuttle: {sampled:?}");
            }
        }
    };
}

fn assert_outcomes<T: Ord + Debug + Send + 'static>(program: fn() -> T, expected: &BTreeSet<T>) {
    let (seen, coverage) = search(Checker::new(), program);
    println!("{coverage}");
    assert_eq!((&seen, &coverage.gaps[..]), (expected, &[][..]));
    let long_way =
        outcomes(Checker::new().shortcuts(false).preemption_bound(3).execution_bound(1_000), program);
    assert!(long_way.is_subset(expected), "without shortcuts: {long_way:?}");
}

async fn may_drop<K: Kernel, F: Future>(future: F) -> Option<F::Output> {
    Threads::<K>::may_drop(future).await
}

/// Waits once, so that a body can be dropped in the middle.
async fn pause() {
    let mut is_first = true;
    poll_fn(|context| {
        if std::mem::take(&mut is_first) {
            (context.waker().wake_by_ref(), Poll::Pending).1
        } else {
            Poll::Ready(())
        }
    })
    .await;
}

async fn once<K: Kernel>(me: Me<K>, sum: Sum) {
    select! { accept me.first(n) { sum.add(n) } or terminate }
}

/// It stays callable, with its entries closed.
async fn wall<K: Kernel>(me: &Me<K>) {
    select! { when false => accept me.first(n) { n } or terminate }
}

/// Its select may be dropped, and then it selects again.
async fn once_for_sure<K: Kernel>(me: Me<K>, sum: Sum) {
    let step = || async {
        select! { accept me.first(n) { sum.add(n) } or terminate }
    };
    if may_drop::<K, _>(step()).await.is_none() {
        step().await;
    }
}

fn timed<K: Kernel>() -> (Reply, u32) {
    run::<K, _, _>(once, async |server| server.first.call_timeout(1, SECOND).await)
}
check!(no_lost_timed_call_rendezvous, timed, [(Ok(10), 1), (Err(Cancelled(1)), 0)]);

fn timed_and_dropped<K: Kernel>() -> (Option<Reply>, u32) {
    run::<K, _, _>(once, async |server| may_drop::<K, _>(server.first.call_timeout(1, SECOND)).await)
}
check!(
    no_lost_timed_call_rendezvous_unless_the_call_is_dropped,
    timed_and_dropped,
    [(Some(Ok(10)), 1), (Some(Err(Cancelled(1))), 0), (None, 0), (None, 1)]
);

fn timed_against_dropped_select<K: Kernel>() -> (Reply, u32) {
    run::<K, _, _>(once_for_sure, async |server| server.first.call_timeout(1, SECOND).await)
}
check!(
    no_lost_timed_call_rendezvous_when_the_select_is_dropped,
    timed_against_dropped_select,
    [(Ok(10), 1), (Err(Cancelled(1)), 0)]
);

fn timed_against_dropped_body<K: Kernel>() -> (Reply, u32) {
    let body = async |me: Me<K>, sum: Sum| {
        may_drop::<K, _>(async {
            select! { accept me.first(n) { (pause().await, sum.add(n)).1 } or terminate }
        })
        .await;
    };
    run::<K, _, _>(body, async |server| server.first.call_timeout(1, SECOND).await)
}
check!(
    no_lost_timed_call_rendezvous_when_the_body_is_dropped,
    timed_against_dropped_body,
    [(Ok(10), 1), (Err(Cancelled(1)), 0), (Err(Raised), 0), (Err(TaskingError(Some(1))), 0)]
);

fn timed_against_delay<K: Kernel>() -> (Reply, u32) {
    let body = async |me: Me<K>, sum: Sum| select! { accept me.first(n) { sum.add(n) } or delay SECOND };
    run::<K, _, _>(body, async |server| server.first.call_timeout(1, SECOND).await)
}
check!(
    no_lost_timed_call_rendezvous_when_the_select_expires_too,
    timed_against_delay,
    [(Ok(10), 1), (Err(Cancelled(1)), 0), (Err(TaskingError(Some(1))), 0)]
);

async fn withdrawn_anywhere<K: Kernel>(server: Handles<K>) -> Reply {
    let mut call = server.first(1);
    match may_drop::<K, _>(&mut call).await {
        Some(reply) => reply,
        None => call.withdraw().await,
    }
}

fn withdrawn<K: Kernel>() -> (Reply, u32) {
    run::<K, _, _>(once_for_sure, withdrawn_anywhere)
}
check!(a_withdrawn_call_is_served_or_handed_back, withdrawn, [(Ok(10), 1), (Err(Cancelled(1)), 0)]);

fn withdrawn_across_requeue<K: Kernel>() -> (Reply, u32) {
    let body = async |me: Me<K>, sum: Sum| {
        select! { accept me.first(n) as call { call.requeue_with_abort(&me.second, n + 1) } or terminate }
        select! { accept me.second(n) { sum.add(n) } or terminate }
    };
    run::<K, _, _>(body, withdrawn_anywhere)
}
check!(
    a_withdrawn_call_is_served_or_handed_back_across_a_requeue,
    withdrawn_across_requeue,
    [(Ok(20), 2), (Err(Cancelled(1)), 0), (Err(Cancelled(2)), 0)]
);

fn from_a_thread<K: Kernel>() -> (Reply, u32) {
    run::<K, _, _>(once_for_sure, async |server| server.to_blocking().first(1))
}
check!(a_dropped_select_loses_no_call, from_a_thread, [(Ok(10), 1)]);

fn to_a_thread<K: Kernel>() -> (Reply, u32) {
    let sum = Sum::default();
    let theirs = sum.clone();
    let reply = K::scope(|s| {
        let server =
            s.task::<Server>(move |me| rendez::select! { accept me.first(n) { theirs.add(n) } or terminate });
        Threads::<K>::block_on(server.to_async::<Threads<K>>().first.call_timeout(1, SECOND))
    });
    (reply, sum.0.load(Relaxed))
}
check!(no_lost_timed_call_rendezvous_with_a_thread, to_a_thread, [(Ok(10), 1), (Err(Cancelled(1)), 0)]);

fn conditional<K: Kernel>() -> (Option<Reply>, u32) {
    let body = async |me: Me<K>, sum: Sum| {
        let step = async {
            select! { accept me.first(n) { sum.add(n) } => { false } or terminate => { true } }
        };
        if may_drop::<K, _>(step).await != Some(true) {
            assert_eq!(me.first.count(), 0, "a conditional call was queued");
            wall(&me).await;
        }
    };
    run::<K, _, _>(body, async |server| may_drop::<K, _>(server.first.try_call(1)).await)
}
check!(
    correct_conditional_call_failure_when_both_sides_are_dropped,
    conditional,
    [(Some(Ok(10)), 1), (Some(Err(Cancelled(1))), 0), (None, 0), (None, 1)]
);

fn conditional_against_else<K: Kernel>() -> (Reply, u32) {
    let body = async |me: Me<K>, sum: Sum| {
        select! { accept me.first(n) { sum.add(n) } else {} }
        wall(&me).await;
    };
    run::<K, _, _>(body, async |server| server.first.try_call(1).await)
}
check!(
    correct_conditional_call_failure_against_a_select_that_never_blocks,
    conditional_against_else,
    [(Err(Cancelled(1)), 0)]
);

/// The main future tries a call once it knows that the task is blocked.
fn conditional_against_blocked<K: Kernel>() -> (Reply, u32) {
    let sum = Sum::default();
    let (server, _, life) = rendez::Builder::<Async<Threads<K>>>::new().future::<Server, _>({
        let sum = sum.clone();
        async move |me| accept!(me.first(n) { sum.add(n) })
    });
    let mut life = Box::pin(life);
    assert!(Threads::<K>::block_on(first_of(&mut life, async {})) == 1);
    Threads::<K>::spawn(life);
    (Threads::<K>::block_on(server.first.try_call(1)), sum.0.load(Relaxed))
}
check!(correct_conditional_call_success_against_a_blocked_task, conditional_against_blocked, [(Ok(10), 1)]);

/// Which of two futures is ready first, if the first is always polled first.
async fn first_of(one: impl Future, other: impl Future) -> usize {
    let (mut one, mut other) = (pin!(one), pin!(other));
    poll_fn(|context| match Pin::new(&mut one).poll(context) {
        Poll::Ready(_) => Poll::Ready(0),
        Poll::Pending => other.as_mut().poll(context).map(|_| 1),
    })
    .await
}

fn race_of_two_calls<K: Kernel>() -> usize {
    Threads::<K>::block_on(scope::<Threads<K>, _>(async |s| {
        let [one, other] = [(); 2].map(|()| s.create::<Server>());
        let entries = [one.first.clone(), other.first.clone()];
        let mut calls = entries.each_ref().map(|entry| entry.start(1));
        let [early, late] = &mut calls;
        let mut race = Box::pin(first_of(early, late));
        // Both have been looked at before either can be served.
        assert_eq!(first_of(&mut race, async {}).await, 1);
        for server in [one, other] {
            server.activate(async |me| accept!(me.first(n) { n }));
        }
        let mut is_woken = false;
        let after_a_wake_up = poll_fn(|context| {
            if std::mem::replace(&mut is_woken, true) { race.as_mut().poll(context) } else { Poll::Pending }
        });
        let winner = after_a_wake_up.await;
        drop(race);
        // The loser's task would wait for ever for a call that is dropped.
        _ = calls.into_iter().nth(1 - winner).unwrap().await;
        winner
    }))
}

#[test]
fn either_of_two_calls_can_win_a_race() {
    assert_eq!(outcomes(Checker::new(), race_of_two_calls::<Loom>), [0, 1].into());
}

/// Loom sees nothing of these channels but their wake-ups, so those must race: see `Kernel::contest`.
#[test]
fn either_of_two_wake_ups_can_win_a_race() {
    let race = || {
        let [(one, mut early), (other, mut late)] = [(); 2].map(|()| tokio::sync::oneshot::channel());
        for sender in [one, other] {
            Threads::<Loom>::spawn(async { _ = sender.send(()) });
        }
        Threads::<Loom>::block_on(async {
            let winner = first_of(&mut early, &mut late).await;
            if winner == 0 { late } else { early }.await.unwrap();
            winner
        })
    };
    assert_eq!(outcomes(Checker::new(), race), [0, 1].into());
}

fn race_of_call_and_delay<K: Kernel>() -> (usize, u32) {
    run::<K, _, _>(once, async |server| first_of(Threads::<K>::delay(SECOND), server.first(1)).await)
}
check!(an_executors_timeout_can_lose_a_rendezvous, race_of_call_and_delay, [(0, 0), (0, 1), (1, 1)]);

fn dropped_scope<K: Kernel>() -> (bool, bool) {
    let mut task = None;
    let block = scope::<Threads<K>, _>(async |s| task = Some(s.spawn(async {})));
    let ended = Threads::<K>::block_on(first_of(block, async {})) == 0;
    (ended, task.expect("the block has run").callable())
}
check!(a_scope_can_end_at_its_first_poll_or_be_dropped, dropped_scope, [(true, false), (false, false)]);

fn aborted<K: Kernel>() -> (Reply, u32) {
    run::<K, _, _>(once, async |server| {
        let call = server.first.start(1);
        server.abort();
        call.await
    })
}
check!(
    an_abort_races_a_rendezvous,
    aborted,
    [(Ok(10), 1), (Err(TaskingError(None)), 1), (Err(TaskingError(Some(1))), 0)]
);

task! { type Lone { entry add(n: u32); } }

fn last_holder<K: Kernel>() -> u32 {
    let (lone, end) = K::spawn_task::<Lone, _>(|me| {
        let mut total = 0;
        loop {
            rendez::select! { accept me.add(n) { total += n } or terminate => { return total } }
        }
    });
    let other = lone.to_async::<Threads<K>>();
    Threads::<K>::spawn(async move { other.add(1).await.unwrap() });
    drop(lone);
    end.join().unwrap()
}
check!(an_unscoped_task_terminates_after_its_last_caller, last_holder, [1]);

#[test]
fn a_panic_that_nobody_hears_of_fails_the_check() {
    let message = complaint(|| drop(Threads::<Loom>::spawn_task::<Lone, ()>(async |_| panic!("unheard"))));
    assert_eq!(message, "unheard");
    for block_panics in [false, true] {
        let program = move || {
            let mut dormant = None;
            let block = scope::<Threads<Loom>, _>(async |s| {
                // It keeps the scope from ending.
                dormant = Some(s.create::<Lone>());
                assert!(!block_panics, "lost");
                s.spawn(async { panic!("lost") });
            });
            Threads::<Loom>::block_on(first_of(block, async {}));
        };
        assert_eq!(complaint(program), "lost");
    }
    rendez::loom::model(|| assert!(Loom::spawn_task::<Lone, ()>(|_| panic!("heard")).1.join().is_err()));
}

#[test]
fn a_deadlock_of_futures_is_put_into_words() {
    let report = complaint(|| {
        let (lone, end) = Threads::<Loom>::spawn_task::<Lone, _>(async |me| {
            accept!(me.add(_));
            accept!(me.add(_));
        });
        Threads::<Loom>::block_on(async {
            drop(lone.add.start(1));
            end.await.unwrap();
        });
    });
    let words = words(&report);
    for line in
        ["main withdraws its call", "main waits for Lone to terminate", "Lone waits for a call of add"]
    {
        assert!(words.iter().any(|it| it == line), "no `{line}` in {report}");
    }
}

#[test]
fn futures_on_real_threads_fail_a_check() {
    let programs: [fn(); 2] = [
        || <Threads>::block_on(async {}),
        || drop(rendez::Builder::<Async<Threads>>::new().future::<Lone, _>(async |_| ())),
    ];
    for program in programs {
        assert!(complaint(program).contains("cannot explore tasks on real threads"));
    }
}
