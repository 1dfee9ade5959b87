//! The task that most tests call.

use std::time::Duration;

use rendez::future::{Async, Executor, Tokio, select};
use rendez_remote::{CallError, Entry, ErrorKind, Export, Exporter, Remote, bind, export};

use crate::network::Network;

pub const LEASE: Duration = Duration::from_secs(10);

rendez::task! {
    pub type Bank {
        /// Accepted only while the bank is open. Gives the number of payments so far.
        pub entry pay(cents: u32) -> usize;
        /// Takes so many milliseconds.
        pub entry dawdle(milliseconds: u64) -> u64;
        pub entry set_open(is_open: bool);
        /// The payments in the order made, and how many wait.
        pub entry audit() -> (Vec<u32>, usize);
    }
}

pub fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

pub async fn sleep(milliseconds: u64) {
    tokio::time::sleep(ms(milliseconds)).await;
}

/// It starts closed.
pub fn start() -> Bank<Async<Tokio>> {
    let (bank, _) = Tokio::spawn_task::<Bank, ()>(async |me| {
        let (mut paid, mut is_open) = (Vec::new(), false);
        loop {
            select! {
                when is_open => accept me.pay(cents) { paid.push(cents); paid.len() }
                or accept me.dawdle(milliseconds) { sleep(milliseconds).await; milliseconds }
                or accept me.set_open(open) { is_open = open }
                or accept me.audit() { (paid.clone(), me.pay.count()) }
                or terminate
            }
        }
    });
    bank
}

pub fn exporter(bank: &Bank<Async<Tokio>>) -> Exporter<Bank> {
    export("bank", bank).entry(|it| &it.pay).entry(|it| &it.dawdle)
}

/// A bank on machine 0, and a caller on machine 1.
pub struct Pair {
    pub network: Network,
    pub bank: Bank<Async<Tokio>>,
    pub export: Export,
    pub remote: Remote<Bank>,
    pub pay: Entry<u32, usize>,
    pub dawdle: Entry<u64, u64>,
}

impl Pair {
    pub async fn new() -> Self {
        Self::with(|exporter| exporter).await
    }

    pub async fn with(settle: impl FnOnce(Exporter<Bank>) -> Exporter<Bank>) -> Self {
        let (network, bank) = (Network::new(0), start());
        let export = settle(exporter(&bank)).start(&network).await.unwrap();
        let remote = bind::<Bank>(&network.machine(1), "bank").await.unwrap();
        let (pay, dawdle) = (remote.entry(|it| &it.pay).unwrap(), remote.entry(|it| &it.dawdle).unwrap());
        Self { network, bank, export, remote, pay, dawdle }
    }

    /// Starts a simple call, and lets it get as far as it can.
    pub async fn queue(&self, cents: u32) -> tokio::task::JoinHandle<Result<usize, CallError<u32>>> {
        let pay = self.pay.clone();
        let call = tokio::spawn(async move { pay.call(cents).await });
        sleep(1).await;
        call
    }

    pub async fn open(&self) {
        self.bank.set_open(true).await.unwrap();
        sleep(1).await;
    }

    pub async fn audit(&self) -> (Vec<u32>, usize) {
        self.bank.audit().await.unwrap()
    }
}

/// The arguments, the kind and the text of a call that was not sent.
#[track_caller]
pub fn not_sent<A, R>(result: Result<R, CallError<A>>) -> (A, ErrorKind, String) {
    match result.map(drop) {
        Err(CallError::NotSent(arguments, why)) => (arguments, why.kind(), why.to_string()),
        other => panic!("{other:?}"),
    }
}

/// Likewise, of one that was refused.
#[track_caller]
pub fn refused<A, R>(result: Result<R, CallError<A>>) -> (A, ErrorKind, String) {
    match result.map(drop) {
        Err(CallError::Refused(arguments, why)) => (arguments, why.kind(), why.to_string()),
        other => panic!("{other:?}"),
    }
}
