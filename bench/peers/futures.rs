//! The cases as futures on tokio: on rendez, on tokio's own channels, and on kanal's.

use std::sync::Arc;
use std::thread;

use rendez::future::{AsyncOwner, Executor, Tokio, select};
use tokio::runtime::Builder;
use tokio::sync::{mpsc, oneshot};
use tokio::task::JoinHandle;
use tokio::time::timeout;

use crate::foreign::Foreign;
use crate::forms::{Form, Replies, ReplyTo};
use crate::ours::Server;
use crate::race::{Contestant, Race};
use crate::trial::{Case, Figures, Length, Phase, Shape, TIMEOUT, Tally};

pub const CASES: [Case; 5] = [
    Case { title: "1 caller", callers: 1, shape: Shape::Simple },
    Case { title: "8 callers", callers: 8, shape: Shape::Simple },
    Case { title: "1,000 callers", callers: 1_000, shape: Shape::Simple },
    Case { title: "select over 4 entries", callers: 4, shape: Shape::Select },
    Case { title: "timed calls", callers: 1, shape: Shape::Timed },
];

pub fn race(case: Case, go: Option<&Foreign>) -> Race<'_> {
    let tokio = [("bounded, oneshot", 1), ("bounded with select, oneshot", 4)];
    let tokio = tokio.into_iter().filter(|&(_, channels)| channels == 1 || case.shape == Shape::Select).map(
        |(form, channels)| {
            Contestant::new("tokio", Some(form.into()), move |case, length| on_tokio(case, length, channels))
        },
    );
    // A receive of kanal's loses its message if it is dropped, so there is no form with a select.
    let kanal = Form::all(case, false).into_iter().map(|form| {
        Contestant::new("kanal", Some(form.to_string()), move |case, length| on_kanal(case, length, form))
    });
    let go = go
        .iter()
        .flat_map(|go| ["zero, one slot", "bounded, one slot"].map(|form| go.contestant(Some(form))));
    Race::after_heats(case, on_rendez, vec![tokio.collect(), kanal.collect(), go.collect()])
}

/// Runs a round with a worker for each core that the process has. `start` spawns the server and the callers.
fn measure(length: Length, start: impl FnOnce(&Arc<Phase>) -> Vec<JoinHandle<Tally>>) -> Figures {
    // With one core, the runtime that has no work stealing is faster for everybody.
    let is_alone = thread::available_parallelism().unwrap().get() == 1;
    let mut runtime = if is_alone { Builder::new_current_thread() } else { Builder::new_multi_thread() };
    let (runtime, phase) = (runtime.enable_time().build().unwrap(), Arc::new(Phase::new()));
    let callers = runtime.block_on(async { start(&phase) });
    let join = async {
        let mut tallies = Vec::new();
        for caller in callers {
            tallies.push(caller.await.unwrap());
        }
        tallies
    };
    thread::scope(|threads| {
        let driver = threads.spawn(|| runtime.block_on(join));
        phase.time(length, || driver.join().unwrap())
    })
}

/// Spawns one of `$callers`, which evaluates `$call` for each `$n`. A closure could not lend its state to a future.
macro_rules! caller {
    ($phase:expr, $callers:expr, |$n:ident| $call:expr) => {{
        let (phase, mut tally) = ($phase.clone(), Tally::new($callers));
        tokio::spawn(async move {
            while let Some($n) = tally.next(&phase) {
                let result = $call;
                tally.returned(result);
            }
            tally
        })
    }};
}

async fn serve_one(me: Server<AsyncOwner<Tokio>>) {
    loop {
        select! {
            accept me.next[0](n) { n + 1 }
            or terminate
        }
    }
}

async fn serve_four(me: Server<AsyncOwner<Tokio>>) {
    loop {
        select! {
            accept me.next[0](n) { n + 1 }
            or accept me.next[1](n) { n + 1 }
            or accept me.next[2](n) { n + 1 }
            or accept me.next[3](n) { n + 1 }
            or terminate
        }
    }
}

fn on_rendez(Case { callers, shape, .. }: Case, length: Length) -> Figures {
    measure(length, |phase| {
        let (server, _) = match shape {
            Shape::Select => Tokio::spawn_task::<Server, ()>(serve_four),
            _ => Tokio::spawn_task::<Server, ()>(serve_one),
        };
        let start = |caller: usize| {
            let entry = server.next[if shape == Shape::Select { caller } else { 0 }].clone();
            match shape {
                Shape::Timed => caller!(phase, callers, |n| entry.call_timeout(n, TIMEOUT).await.unwrap()),
                _ => caller!(phase, callers, |n| entry.call(n).await.unwrap()),
            }
        };
        (0..callers).map(start).collect()
    })
}

type Request = (u64, oneshot::Sender<u64>);

async fn serve_tokio(mut inboxes: Vec<mpsc::Receiver<Request>>) {
    if let [inbox] = &mut inboxes[..] {
        while let Some((n, reply)) = inbox.recv().await {
            _ = reply.send(n + 1);
        }
    } else if let [a, b, c, d] = &mut inboxes[..] {
        loop {
            let (n, reply) = tokio::select! {
                Some(request) = a.recv() => request,
                Some(request) = b.recv() => request,
                Some(request) = c.recv() => request,
                Some(request) = d.recv() => request,
                else => return,
            };
            _ = reply.send(n + 1);
        }
    }
}

async fn call_tokio(requests: &mpsc::Sender<Request>, n: u64) -> u64 {
    let (sender, reply) = oneshot::channel();
    requests.send((n, sender)).await.unwrap();
    reply.await.unwrap()
}

fn on_tokio(Case { callers, shape, .. }: Case, length: Length, channels: usize) -> Figures {
    measure(length, |phase| {
        let (requests, inboxes): (Vec<_>, Vec<_>) = (0..channels).map(|_| mpsc::channel(callers)).unzip();
        tokio::spawn(serve_tokio(inboxes));
        let start = |caller: usize| {
            let requests = requests[caller % channels].clone();
            match shape {
                Shape::Timed => {
                    caller!(phase, callers, |n| timeout(TIMEOUT, call_tokio(&requests, n)).await.unwrap())
                }
                _ => caller!(phase, callers, |n| call_tokio(&requests, n).await),
            }
        };
        (0..callers).map(start).collect()
    })
}

fn kanal_channel<T>(capacity: Option<usize>) -> (kanal::AsyncSender<T>, kanal::AsyncReceiver<T>) {
    capacity.map_or_else(kanal::unbounded_async, kanal::bounded_async)
}

fn on_kanal(Case { callers, shape, .. }: Case, length: Length, form: Form) -> Figures {
    let (request_slots, reply_slots) = form.capacities(callers);
    measure(length, |phase| {
        let (requests, inbox) = kanal_channel::<(ReplyTo<kanal::AsyncSender<u64>>, u64)>(request_slots);
        let (outboxes, replies): (Vec<_>, Vec<_>) = (0..callers).map(|_| kanal_channel(reply_slots)).unzip();
        tokio::spawn(async move {
            while let Ok((reply_to, n)) = inbox.recv().await {
                match reply_to {
                    ReplyTo::Caller(caller) => outboxes[caller].send(n + 1).await.unwrap(),
                    ReplyTo::Channel(sender) => sender.send(n + 1).await.unwrap(),
                }
            }
        });
        let start = |(caller, replies): (usize, kanal::AsyncReceiver<u64>)| {
            let requests = requests.clone();
            macro_rules! call {
                ($n:expr) => {
                    if form.replies == Replies::NewSlot {
                        let (sender, reply) = kanal_channel(reply_slots);
                        requests.send((ReplyTo::Channel(sender), $n)).await.unwrap();
                        reply.recv().await.unwrap()
                    } else {
                        requests.send((ReplyTo::Caller(caller), $n)).await.unwrap();
                        replies.recv().await.unwrap()
                    }
                };
            }
            match shape {
                Shape::Timed => {
                    caller!(phase, callers, |n| timeout(TIMEOUT, async { call!(n) }).await.unwrap())
                }
                _ => caller!(phase, callers, |n| call!(n)),
            }
        };
        replies.into_iter().enumerate().map(start).collect()
    })
}
