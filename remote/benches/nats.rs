//! A remote entry call beside a bare NATS request and reply: `cargo bench -p rendez-remote`.
//!
//! The callers are in this process, the responder and the task in another, and `nats-server` is a third. Both forms
//! use the same two connections, and take turns, so that they meet the same load on the host.

#[expect(dead_code, reason = "it pauses and kills nothing")]
#[path = "../tests/nats/process.rs"]
mod process;
#[expect(dead_code, reason = "it restarts nothing")]
#[path = "../tests/nats/server.rs"]
mod server;

use std::time::{Duration, Instant};

use async_nats::{Client, Request};
use futures_util::StreamExt;
use rendez::future::{Executor, Tokio, select};
use rendez_remote::transport::Nats;
use rendez_remote::{Entry, bind, export};
use tokio::runtime::{Builder, Runtime};

use crate::process::Process;
use crate::server::{Server, connect};

const ROUNDS: usize = 21;
const ROUND: Duration = Duration::from_millis(200);

rendez::task! { type Adder { entry next(number: u64) -> u64; } }

#[derive(Clone)]
enum Form {
    /// At its fastest: eight raw bytes each way, no timeout, and a responder that answers in its own loop.
    Bare(Client),
    Simple(Entry<u64, u64>),
    Timed(Entry<u64, u64>),
}

impl Form {
    async fn call(&self, number: u64) -> u64 {
        match self {
            Self::Bare(client) => {
                let request = Request::new().timeout(None).payload(number.to_be_bytes().to_vec().into());
                let reply = client.send_request("adder", request).await.unwrap();
                u64::from_be_bytes(reply.payload[..].try_into().unwrap())
            }
            Self::Simple(next) => next.call(number).await.unwrap(),
            Self::Timed(next) => next.call_timeout(number, Duration::from_secs(5)).await.unwrap(),
        }
    }

    /// Microseconds for each call, over all the callers.
    async fn round(&self, callers: usize) -> f64 {
        let start = Instant::now();
        let callers = Vec::from_iter((0..callers).map(|_| {
            let form = self.clone();
            tokio::spawn(async move {
                let mut calls = 0;
                while start.elapsed() < ROUND {
                    assert_eq!(form.call(calls).await, calls + 1);
                    calls += 1;
                }
                calls
            })
        }));
        let mut calls = 0;
        for caller in callers {
            calls += caller.await.unwrap();
        }
        start.elapsed().as_secs_f64() * 1e6 / calls as f64
    }
}

async fn respond(url: &str) {
    let client = connect(url).await;
    let (mut requests, network) = (client.subscribe("adder").await.unwrap(), Nats::new(client.clone()));
    tokio::spawn(async move {
        while let Some(request) = requests.next().await {
            let next = u64::from_be_bytes(request.payload[..].try_into().unwrap()) + 1;
            client.publish(request.reply.unwrap(), next.to_be_bytes().to_vec().into()).await.unwrap();
        }
    });
    let (adder, _) = Tokio::spawn_task::<Adder, _>(async |me| {
        loop {
            select! { accept me.next(number) { number + 1 } or terminate }
        }
    });
    let _export = export("adder", &adder).entry(|it| &it.next).start(&network).await.unwrap();
    tokio::task::spawn_blocking(process::await_dismissal).await.unwrap();
}

async fn compare(url: &str, workers: &str) {
    let client = connect(url).await;
    let next =
        bind::<Adder>(&Nats::new(client.clone()), "adder").await.unwrap().entry(|it| &it.next).unwrap();
    let forms = [Form::Bare(client), Form::Simple(next.clone()), Form::Timed(next)];
    for callers in [1, 64] {
        let mut rounds = [[0.0; 3]; ROUNDS];
        for (round, times) in rounds.iter_mut().enumerate() {
            for form in (round..round + 3).map(|turn| turn % 3) {
                times[form] = forms[form].round(callers).await;
            }
        }
        let median = |of: &dyn Fn([f64; 3]) -> f64| {
            let mut values = rounds.map(of);
            values.sort_by(f64::total_cmp);
            values[ROUNDS / 2]
        };
        let [bare, simple, timed] = [0, 1, 2].map(|form| median(&|times| times[form]));
        let [simple_ratio, timed_ratio] = [1, 2].map(|form| median(&|times| times[form] / times[0]));
        println!(
            "| {workers} | {callers} | {bare:.1} | {simple:.1} | {simple_ratio:.2} | {timed:.1} | {timed_ratio:.2} |"
        );
    }
}

fn runtime(workers: &str) -> Runtime {
    let mut builder =
        if workers == "1" { Builder::new_current_thread() } else { Builder::new_multi_thread() };
    builder.worker_threads(2).enable_all().build().unwrap()
}

fn main() {
    if let Some([url, workers]) = process::role().as_deref() {
        return runtime(workers).block_on(respond(url));
    }
    println!(
        "Microseconds for a call, and its ratio to the bare one: medians of {ROUNDS} rounds of {ROUND:?}.\n"
    );
    println!(
        "| Workers | Callers | Bare | Simple call | Ratio | Timed call | Ratio |\n|--:|--:|--:|--:|--:|--:|--:|"
    );
    for workers in ["1", "2"] {
        let server = Server::start("");
        let _responder = Process::of_role(&[&server.url, workers]);
        runtime(workers).block_on(compare(&server.url, workers));
    }
}
