//! The channel libraries, behind one trait.

use std::sync::mpsc;
use std::time::Duration;

use crate::trial::TIMEOUT;

pub trait Channel {
    type Sender<T: Send>: Clone + Send;
    type Receiver<T: Send>: Send;
    const HAS_SELECT: bool = false;

    /// With no capacity given, the channel is unbounded.
    fn new<T: Send>(capacity: Option<usize>) -> (Self::Sender<T>, Self::Receiver<T>);
    fn send<T: Send>(sender: &Self::Sender<T>, value: T);
    fn send_timed<T: Send>(sender: &Self::Sender<T>, value: T);
    fn receive<T: Send>(receiver: &Self::Receiver<T>) -> Option<T>;
    fn receive_timed<T: Send>(receiver: &Self::Receiver<T>) -> Option<T>;

    fn select<T: Send>(_: &[Self::Receiver<T>; 4]) -> Option<T> {
        unreachable!("it has no select")
    }
}

/// The libraries spell these alike.
macro_rules! methods {
    ($sender:ty, $receiver:ty, $bounded:expr, $unbounded:expr) => {
        type Sender<T: Send> = $sender;
        type Receiver<T: Send> = $receiver;

        fn new<T: Send>(capacity: Option<usize>) -> ($sender, $receiver) {
            capacity.map_or_else($unbounded, $bounded)
        }

        fn send<T: Send>(sender: &$sender, value: T) {
            assert!(sender.send(value).is_ok());
        }

        fn send_timed<T: Send>(sender: &$sender, value: T) {
            assert!(sender.send_timeout(value, TIMEOUT).is_ok());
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
    methods!(kanal::Sender<T>, kanal::Receiver<T>, kanal::bounded, kanal::unbounded);
}

pub enum Mpsc {}

impl Channel for Mpsc {
    methods!(MpscSender<T>, mpsc::Receiver<T>, MpscSender::bounded, MpscSender::unbounded);
}

/// Gives std's two types of sender the shape that the other libraries' one type has.
pub enum MpscSender<T> {
    Bounded(mpsc::SyncSender<T>),
    Unbounded(mpsc::Sender<T>),
}

impl<T> MpscSender<T> {
    fn bounded(capacity: usize) -> (Self, mpsc::Receiver<T>) {
        let (sender, receiver) = mpsc::sync_channel(capacity);
        (Self::Bounded(sender), receiver)
    }

    fn unbounded() -> (Self, mpsc::Receiver<T>) {
        let (sender, receiver) = mpsc::channel();
        (Self::Unbounded(sender), receiver)
    }

    fn send(&self, value: T) -> Result<(), mpsc::SendError<T>> {
        match self {
            Self::Bounded(sender) => sender.send(value),
            Self::Unbounded(sender) => sender.send(value),
        }
    }

    /// Std has no timed send.
    fn send_timeout(&self, value: T, _: Duration) -> Result<(), mpsc::SendError<T>> {
        self.send(value)
    }
}

impl<T> Clone for MpscSender<T> {
    fn clone(&self) -> Self {
        match self {
            Self::Bounded(sender) => Self::Bounded(sender.clone()),
            Self::Unbounded(sender) => Self::Unbounded(sender.clone()),
        }
    }
}

pub enum Crossbeam {}

impl Channel for Crossbeam {
    methods!(
        crossbeam_channel::Sender<T>,
        crossbeam_channel::Receiver<T>,
        crossbeam_channel::bounded,
        crossbeam_channel::unbounded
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
    methods!(flume::Sender<T>, flume::Receiver<T>, flume::bounded, flume::unbounded);
    const HAS_SELECT: bool = true;

    fn select<T: Send>(receivers: &[Self::Receiver<T>; 4]) -> Option<T> {
        receivers.iter().fold(flume::Selector::new(), |select, it| select.recv(it, Result::ok)).wait()
    }
}
