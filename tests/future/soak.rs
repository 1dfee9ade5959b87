//! Mixed calls on two workers, with timeouts of microseconds, and futures dropped at random. At full size:
//!
//!     RENDEZ_TEST_SECONDS=3600 RENDEZ_SOAK_CALLS=10000000 cargo test --release -p rendez --features tokio --test future soak -- --nocapture

use std::future::poll_fn;
use std::pin::pin;
use std::sync::atomic::AtomicU8;

use fastrand::Rng;

use crate::*;

const CALLERS: usize = 200;

/// What is known of one call.
#[derive(Default)]
struct Account {
    drops: AtomicU8,
    /// How many bodies have ended it with a result.
    bodies: AtomicU8,
    heard: AtomicU8,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Heard {
    Nothing,
    Served,
    Raised,
    Refused,
    TimedOut,
    Withdrawn,
}

struct Token {
    number: usize,
    accounts: &'static [Account],
}

impl Drop for Token {
    fn drop(&mut self) {
        self.accounts[self.number].drops.fetch_add(1, Relaxed);
    }
}

task! {
    type Mill {
        entry grind[2](token: Token) -> usize;
        entry pass_on(token: Token) -> usize;
    }
}

/// `None` if the future has not ended within so many polls, which follow each other as fast as the executor allows.
async fn for_polls<F: Future>(mut polls: u32, future: F) -> Option<F::Output> {
    let mut future = pin!(future);
    poll_fn(|context| {
        if polls == 0 {
            return Poll::Ready(None);
        }
        polls -= 1;
        context.waker().wake_by_ref();
        future.as_mut().poll(context).map(Some)
    })
    .await
}

async fn grind(token: Token, yields: bool) -> usize {
    if yields {
        tokio::task::yield_now().await;
    }
    token.accounts[token.number].bodies.fetch_add(1, Relaxed);
    token.number
}

async fn serve(me: Mill<AsyncOwner<Tokio>>) {
    let mut dice = Rng::with_seed(0);
    loop {
        let (yields, shields, is_open) = (dice.u8(..16) == 0, dice.bool(), dice.bool());
        // Tokio's timers count milliseconds, so calls expire only while the mill stands still for one.
        if dice.u16(..2_000) == 0 {
            sleep(Duration::from_millis(1)).await;
        }
        let (polls, pause) = (dice.u32(1..4), Duration::from_micros(dice.u64(..8)));
        // This select is dropped too, in its bodies as well.
        let step = async {
            select! {
                when is_open => accept me.grind[0](token) { grind(token, yields).await }
                or accept me.grind[1](token) { grind(token, yields).await }
                or delay pause
            }
        };
        for_polls(polls, step).await;
        select! {
            accept me.grind[0](token) { grind(token, false).await }
            or accept me.grind[1](token) { grind(token, false).await }
            or accept me.pass_on(token) as call {
                if shields { call.requeue(&me.grind[1], token) } else { call.requeue_with_abort(&me.grind[0], token) }
            }
            or terminate
        }
    }
}

async fn call(mill: Mill<Async<Tokio>>, numbers: impl Iterator<Item = usize>, accounts: &'static [Account]) {
    for number in numbers {
        let (mut dice, token) = (Rng::with_seed(number as u64), Token { number, accounts });
        let entry = [&mill.grind[0], &mill.grind[1], &mill.pass_on][dice.usize(..3)];
        let (polls, timeout) = (dice.u32(..4), Duration::from_micros(dice.u64(1..20)));
        let (result, if_cancelled) = match dice.u8(..7) {
            0 => (Some(entry.call(token).await), Heard::Nothing),
            1 => (Some(entry.try_call(token).await), Heard::Refused),
            2 => (Some(entry.call_timeout(token, timeout).await), Heard::TimedOut),
            3 => (Some(entry.call_until(token, Tokio::now() + timeout).await), Heard::TimedOut),
            4 => (for_polls(polls, entry.call(token)).await, Heard::Nothing),
            5 => (for_polls(polls, entry.call_timeout(token, timeout)).await, Heard::TimedOut),
            _ => {
                let mut call = entry.call(token);
                let early = for_polls(polls, &mut call).await;
                (if early.is_some() { early } else { Some(call.withdraw().await) }, Heard::Withdrawn)
            }
        };
        let (heard, answer) = match result {
            None => (Heard::Nothing, number),
            Some(Ok(answer)) => (Heard::Served, answer),
            Some(Err(CallError::Raised)) => (Heard::Raised, number),
            Some(Err(CallError::Cancelled(token))) if if_cancelled != Heard::Nothing => {
                (if_cancelled, token.number)
            }
            Some(Err(error)) => panic!("call {number}: {error}"),
        };
        assert_eq!(answer, number);
        accounts[number].heard.store(heard as u8, Relaxed);
    }
}

#[test]
fn every_argument_is_dropped_once_and_no_call_has_two_fates() {
    let size =
        std::env::var("RENDEZ_SOAK_CALLS").map(|it| it.parse().expect("RENDEZ_SOAK_CALLS is a number"));
    let (calls, began) = (size.unwrap_or(50_000), std::time::Instant::now());
    let accounts: &[Account] = Vec::from_iter((0..calls).map(|_| Account::default())).leak();
    two_workers().block_on(scope::<Tokio, _>(async |s| {
        let mill = s.task::<Mill>(serve);
        (0..CALLERS)
            .for_each(|caller| _ = s.spawn(call(mill.clone(), (caller..calls).step_by(CALLERS), accounts)));
    }));
    let mut totals = [[0_u64; 2]; 6];
    for (number, account) in accounts.iter().enumerate() {
        let [drops, bodies, heard] =
            [&account.drops, &account.bodies, &account.heard].map(|it| it.load(Relaxed));
        let is_right = if heard == Heard::Nothing as u8 {
            bodies <= 1
        } else {
            bodies == u8::from(heard == Heard::Served as u8)
        };
        assert!(drops == 1 && is_right, "call {number}: {drops} drops, {bodies} bodies, heard {heard}");
        totals[usize::from(heard)][usize::from(bodies)] += 1;
    }
    println!("{calls} calls in {:.1?}", began.elapsed());
    use Heard::*;
    for heard in [Nothing, Served, Raised, Refused, TimedOut, Withdrawn] {
        let [without, with] = totals[heard as usize];
        println!("{heard:?}: {with} carried out, {without} not");
    }
}
