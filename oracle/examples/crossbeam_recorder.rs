//! The rendezvous that everyone writes first: a request on a channel, and a reply with a timeout.
//!
//! It is wrong. The timeout can pass once the server has the request, so the caller is told that nothing
//! happened while the body runs. This records such a run on standard output:
//!
//! ```text
//! cargo run -q --example crossbeam_recorder | rendez verify -
//! ```

use std::panic::Location;
use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender, bounded};
use serde_json::{Value, json};

/// One lock puts all events in one order. It knows nothing of the channels.
#[derive(Default)]
struct Recorder(Mutex<String>);

impl Recorder {
    #[track_caller]
    fn note(&self, task: &str, mut event: Value) {
        event["task"] = task.into();
        event["source"] = format!("crossbeam_recorder.rs:{}", Location::caller().line()).into();
        *self.0.lock().unwrap() += &format!("{event}\n");
    }
}

struct Request {
    id: u64,
    amount: u64,
    reply: Sender<u64>,
}

/// Calls `Account.Withdraw`, and gives the new balance if the reply comes in time.
fn withdraw(recorder: &Recorder, account: &Sender<Request>, id: u64, timeout: Duration) -> Option<u64> {
    let (amount, (reply, replies)) = (30, bounded(1));
    let call = json!({"event": "call", "id": id, "to": "Account", "entry": "Withdraw", "kind": "timed"});
    recorder.note("Customer", call);
    account.send(Request { id, amount, reply }).unwrap();
    let balance = replies.recv_timeout(timeout).ok();
    let result = if balance.is_some() { "served" } else { "cancelled" };
    recorder.note("Customer", json!({"event": "return", "id": id, "result": result}));
    balance
}

/// Accepts one call of `Withdraw`.
fn accept(recorder: &Recorder, requests: &Receiver<Request>, body: impl FnOnce(u64) -> u64) {
    recorder.note("Account", json!({"event": "wait", "open": ["Withdraw"]}));
    let Request { id, amount, reply } = requests.recv().unwrap();
    recorder.note("Account", json!({"event": "begin", "id": id}));
    let balance = body(amount);
    recorder.note("Account", json!({"event": "end", "id": id}));
    // Here is the fault: if the caller has gone, it is too late to undo the body.
    let _ = reply.send(balance);
}

/// The history of two withdrawals. The second takes longer than its caller will wait.
pub fn record() -> String {
    let recorder = Recorder::default();
    let (account, requests) = bounded(0);
    let (give_up, has_given_up) = bounded(1);
    thread::scope(|scope| {
        scope.spawn(|| {
            accept(&recorder, &requests, |amount| 100 - amount);
            accept(&recorder, &requests, |amount| {
                // Stands for slow work, on a machine of any speed.
                has_given_up.recv().unwrap();
                70 - amount
            });
        });
        assert_eq!(withdraw(&recorder, &account, 1, Duration::MAX), Some(70));
        assert_eq!(withdraw(&recorder, &account, 2, Duration::from_millis(50)), None);
        give_up.send(()).unwrap();
    });
    recorder.0.into_inner().unwrap()
}

fn main() {
    print!("{}", record());
}
