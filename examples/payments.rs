//! One overloaded service, written twice: with a channel, a oneshot and a timeout, and with a timed entry call.
//!
//!     cargo run --example payments --features tokio
//!
//! A customer whose request times out is told that no payment was made. Only one of the two makes that true.

use std::collections::HashSet;
use std::time::Duration;

use rendez::future::{Executor, Tokio, select};
use rendez::{CallError, task};
use tokio::sync::{mpsc, oneshot};
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};

const CUSTOMERS: u32 = 20;
const PAYMENTS_EACH: u32 = 25;
const PATIENCE: Duration = Duration::from_millis(30);

/// The payments that the bank has made.
type Ledger = HashSet<u32>;

async fn make_payment(ledger: &mut Ledger, payment: u32) {
    sleep(Duration::from_millis(2)).await;
    ledger.insert(payment);
}

/// Has every customer try its payments, and gives those that timed out.
async fn load<F: Future<Output = bool> + Send>(pay: impl Fn(u32) -> F + Clone + Send + 'static) -> Vec<u32> {
    let mut customers = JoinSet::new();
    for customer in 0..CUSTOMERS {
        let pay = pay.clone();
        customers.spawn(async move {
            let mut timed_out = Vec::new();
            for payment in customer * PAYMENTS_EACH..(customer + 1) * PAYMENTS_EACH {
                if !pay(payment).await {
                    timed_out.push(payment);
                }
            }
            timed_out
        });
    }
    customers.join_all().await.concat()
}

async fn with_channels() -> (Vec<u32>, Ledger) {
    let (requests, mut inbox) = mpsc::channel::<(u32, oneshot::Sender<()>)>(32);
    let bank = tokio::spawn(async move {
        let mut ledger = Ledger::new();
        while let Some((payment, reply)) = inbox.recv().await {
            // This care spares most of them, but a customer can still give up after it.
            if !reply.is_closed() {
                make_payment(&mut ledger, payment).await;
                let _ = reply.send(());
            }
        }
        ledger
    });
    let timed_out = load(move |payment| {
        let (requests, (sender, reply)) = (requests.clone(), oneshot::channel());
        let request = async move { requests.send((payment, sender)).await.is_ok() && reply.await.is_ok() };
        async { timeout(PATIENCE, request).await.is_ok() }
    });
    (timed_out.await, bank.await.expect("the bank does not panic"))
}

task! { type Bank { entry pay(payment: u32); } }

async fn with_rendez() -> (Vec<u32>, Ledger) {
    let (bank, end) = Tokio::spawn_task::<Bank, _>(async |me| {
        let mut ledger = Ledger::new();
        loop {
            select! {
                accept me.pay(payment) { make_payment(&mut ledger, payment).await }
                or terminate => { return ledger }
            }
        }
    });
    let timed_out = load(move |payment| {
        let bank = bank.clone();
        async move { !matches!(bank.pay.call_timeout(payment, PATIENCE).await, Err(CallError::Cancelled(_))) }
    });
    (timed_out.await, end.await.expect("the bank does not panic"))
}

/// How many requests timed out, and how many of those were carried out.
fn count((timed_out, ledger): (Vec<u32>, Ledger)) -> (usize, usize) {
    (timed_out.len(), timed_out.iter().filter(|payment| ledger.contains(payment)).count())
}

#[tokio::main]
async fn main() {
    for (name, (timed_out, paid)) in
        [("channels", count(with_channels().await)), ("rendez", count(with_rendez().await))]
    {
        println!(
            "{name:>8}: {timed_out} of {} timed out, and {paid} of those were paid",
            CUSTOMERS * PAYMENTS_EACH
        );
    }
}

#[tokio::test(start_paused = true)]
async fn only_the_channels_make_payments_that_timed_out() {
    let (channels, rendez) = (count(with_channels().await), count(with_rendez().await));
    assert!(channels.1 > 0 && rendez.0 > 0 && rendez.1 == 0, "{channels:?} {rendez:?}");
}
