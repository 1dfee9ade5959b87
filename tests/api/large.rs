//! Arguments and results that are a good part of a thread's stack.

use std::hint::black_box;

use allocation_counter::measure;
use rendez::{CallError, Owner, accept, scope, select, task};

/// An unbuffered channel of std's carries this between threads with default stacks, in a debug build too.
const SIZE: usize = 128_000;
type Block = [u8; SIZE];

task! {
    type Store {
        entry put(block: Block) -> usize;
        entry put_later(block: Block) -> usize;
        entry get(fill: u8) -> Block;
    }
}

/// Runs both sides in tasks, which have default stacks.
fn between(server: impl FnOnce(Store<Owner>) + Send, caller: impl FnOnce(Store) + Send) {
    scope(|s| {
        let store = s.task::<Store>(server);
        s.spawn(move || caller(store));
    });
}

#[test]
fn a_large_argument_arrives() {
    let caller = |store: Store| assert_eq!(store.put([1; SIZE]), Ok(SIZE));
    between(|me| accept!(me.put(block) { block.iter().map(|&it| usize::from(it)).sum() }), caller);
    between(|me| me.put.accept(|block| black_box(block).len()), caller);
}

#[test]
fn a_large_result_arrives() {
    let caller = |store: Store| assert!(store.get(7).is_ok_and(|block| block == [7; SIZE]));
    between(|me| accept!(me.get(fill) { [fill; SIZE] }), caller);
}

#[test]
fn a_large_argument_is_requeued() {
    let server = |me: Store<Owner>| {
        accept!(me.put(block) as call { call.requeue(&me.put_later, block) });
        me.put_later.accept(|block| block[SIZE - 1].into());
    };
    between(server, |store| assert_eq!(store.put([3; SIZE]), Ok(3)));
}

#[test]
fn a_large_argument_comes_back() {
    between(
        |me| select! { accept me.get(_) { [0; SIZE] } or terminate },
        |store| {
            assert!(
                matches!(&store.put.try_call([2; SIZE]), Err(CallError::Cancelled(block)) if block[9] == 2)
            )
        },
    );
    between(drop, |store| {
        assert!(matches!(&store.put([4; SIZE]), Err(CallError::TaskingError(Some(block))) if block[9] == 4));
    });
}

#[test]
fn a_large_call_can_be_left_without_a_result() {
    between(
        |me| drop(me.put.enter()),
        |store| assert!(matches!(store.put([0; SIZE]), Err(CallError::Raised))),
    );
}

task! { type Echo<T> { entry take(value: T); entry give() -> T; } }

#[test]
fn a_message_is_boxed_only_when_it_is_over_a_kibibyte() {
    /// The allocations of a call with such an argument, and of a reply with such a result.
    fn allocations<const N: usize>() -> (u64, u64) {
        let mut of_reply = 0;
        let of_call = scope(|s| {
            let echo = s.task::<Echo<[u8; N]>>(|me| {
                let ((), call) = me.give.enter();
                of_reply = measure(|| _ = call.reply([0; N])).count_total;
            });
            let refused = || assert!(echo.take.try_call([0; N]).is_err());
            refused();
            let of_call = measure(refused).count_total;
            echo.give().unwrap();
            of_call
        });
        (of_call, of_reply)
    }
    assert_eq!([allocations::<1024>(), allocations::<1025>()], [(0, 0), (1, 1)]);
}
