//! The cases on channels of no capacity: one for requests, and one for each caller's replies.
//!
//! Kanal and std have no select, so their four entries share one channel, which is less work. Std has no timed
//! send, so only its reply is timed.

use std::sync::mpsc;
use std::thread;

use crate::trial::{Case, Figures, Shape, TIMEOUT, measure};

pub trait Channel {
    type Sender<T: Send>: Clone + Send;
    type Receiver<T: Send>: Send;
    const HAS_SELECT: bool = false;

    fn new<T: Send>() -> (Self::Sender<T>, Self::Receiver<T>);
    fn send<T: Send>(sender: &Self::Sender<T>, value: T);
    fn send_timed<T: Send>(sender: &Self::Sender<T>, value: T);
    fn receive<T: Send>(receiver: &Self::Receiver<T>) -> Option<T>;
    fn receive_timed<T: Send>(receiver: &Self::Receiver<T>) -> Option<T>;

    fn select<T: Send>(_: &[Self::Receiver<T>; 4]) -> Option<T> {
        unreachable!("it has no select")
    }
}

pub fn run<C: Channel>(Case { callers, shape }: Case) -> Figures {
    let entries = if shape == Shape::Select && C::HAS_SELECT { 4 } else { 1 };
    let (requests, inboxes): (Vec<_>, Vec<_>) = (0..entries).map(|_| C::new::<(usize, u64)>()).unzip();
    let (outboxes, replies): (Vec<_>, Vec<_>) = (0..callers).map(|_| C::new::<u64>()).unzip();
    thread::scope(|threads| {
        threads.spawn(move || {
            let next = || inboxes.as_array().map_or_else(|| C::receive(&inboxes[0]), C::select);
            while let Some((caller, n)) = next() {
                C::send(&outboxes[caller], n + 1);
            }
        });
        let figures = measure(replies.into_iter().enumerate().map(|(caller, replies)| {
            let requests = requests[caller % entries].clone();
            move |n| {
                if shape == Shape::Timed {
                    C::send_timed(&requests, (caller, n));
                    C::receive_timed(&replies).unwrap()
                } else {
                    C::send(&requests, (caller, n));
                    C::receive(&replies).unwrap()
                }
            }
        }));
        drop(requests);
        figures
    })
}

/// The libraries spell these alike.
macro_rules! methods {
    ($sender:ty, $receiver:ty, $new:expr, $send_timed:ident $(($timeout:expr))?) => {
        type Sender<T: Send> = $sender;
        type Receiver<T: Send> = $receiver;

        fn new<T: Send>() -> ($sender, $receiver) {
            $new(0)
        }

        fn send<T: Send>(sender: &$sender, value: T) {
            assert!(sender.send(value).is_ok());
        }

        fn send_timed<T: Send>(sender: &$sender, value: T) {
            assert!(sender.$send_timed(value $(, $timeout)?).is_ok());
        }

        fn receive<T: Send>(receiver: &$receiver) -> Option<T> {
            receiver.recv().ok()
        }

        fn receive_timed<T: Send>(receiver: &$receiver) -> Option<T> {
            receiver.recv_timeout(TIMEOUT).ok()
        }
    };
}

pub enum Kanal {}

impl Channel for Kanal {
    methods!(kanal::Sender<T>, kanal::Receiver<T>, kanal::bounded, send_timeout(TIMEOUT));
}

pub enum Mpsc {}

impl Channel for Mpsc {
    methods!(mpsc::SyncSender<T>, mpsc::Receiver<T>, mpsc::sync_channel, send);
}

pub enum Crossbeam {}

impl Channel for Crossbeam {
    methods!(
        crossbeam_channel::Sender<T>,
        crossbeam_channel::Receiver<T>,
        crossbeam_channel::bounded,
        send_timeout(TIMEOUT)
    );
    const HAS_SELECT: bool = true;

    fn select<T: Send>([a, b, c, d]: &[Self::Receiver<T>; 4]) -> Option<T> {
        crossbeam_channel::select! {
            recv(a) -> request => request.ok(),
            recv(b) -> request => request.ok(),
            recv(c) -> request => request.ok(),
            recv(d) -> request => request.ok(),
        }
    }
}

pub enum Flume {}

impl Channel for Flume {
    methods!(flume::Sender<T>, flume::Receiver<T>, flume::bounded, send_timeout(TIMEOUT));
    const HAS_SELECT: bool = true;

    fn select<T: Send>(receivers: &[Self::Receiver<T>; 4]) -> Option<T> {
        receivers.iter().fold(flume::Selector::new(), |select, it| select.recv(it, Result::ok)).wait()
    }
}
