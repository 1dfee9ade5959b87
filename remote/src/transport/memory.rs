//! Messages within one process, by either of the paper's two mechanisms.

use std::collections::HashMap;
use std::marker::PhantomData;
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll};
use std::{fmt, io};

use flume::Sender;
use flume::r#async::RecvStream;
use futures_util::{Stream, StreamExt};
use rendez::Std;
use rendez::future::{Executor, Threads};

use super::{Address, Inbox, Transport};

/// A network within this process, which needs no set-up. Its clones are the same network.
///
/// Each export and each binding gets a thread, unless you choose another executor with [`on`](Self::on).
pub struct Memory<E = Threads> {
    listeners: Listeners,
    capacity: usize,
    executor: PhantomData<fn() -> E>,
}

impl Memory {
    /// Each listener has room for `capacity` messages. When that is full, the sender waits.
    pub fn buffered(capacity: usize) -> Self {
        Self { listeners: Listeners::default(), capacity, executor: PhantomData }
    }

    /// A sender waits until its message is taken.
    pub fn unbuffered() -> Self {
        Self::buffered(0)
    }
}

impl<E> Memory<E> {
    /// The same network, for exports and bindings that run on the executor `F`.
    pub fn on<F>(&self) -> Memory<F> {
        Memory { listeners: self.listeners.clone(), capacity: self.capacity, executor: PhantomData }
    }
}

impl<E: Executor<Kernel = Std>> Transport for Memory<E> {
    type Executor = E;

    async fn listen(&self, address: &Address) -> io::Result<Inbox> {
        let (sender, receiver) = flume::bounded(self.capacity);
        self.listeners.lock().entry(address.clone()).or_default().push(sender.clone());
        let (listeners, address) = (self.listeners.clone(), address.clone());
        Ok(Box::pin(Listener { messages: receiver.into_stream(), sender, listeners, address }))
    }

    async fn send(&self, to: Address, message: Vec<u8>) -> io::Result<()> {
        let listeners = self.listeners.lock().get(&to).cloned().unwrap_or_default();
        for (listener, message) in listeners.iter().zip(std::iter::repeat_n(message, listeners.len())) {
            _ = listener.send_async(message).await;
        }
        Ok(())
    }
}

impl<E> Clone for Memory<E> {
    fn clone(&self) -> Self {
        self.on()
    }
}

impl<E> fmt::Debug for Memory<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Memory").field("capacity", &self.capacity).finish_non_exhaustive()
    }
}

type Directory = HashMap<Address, Vec<Sender<Vec<u8>>>>;

#[derive(Clone, Default)]
struct Listeners(Arc<Mutex<Directory>>);

impl Listeners {
    fn lock(&self) -> MutexGuard<'_, Directory> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// It leaves the directory when it is dropped.
struct Listener {
    messages: RecvStream<'static, Vec<u8>>,
    sender: Sender<Vec<u8>>,
    listeners: Listeners,
    address: Address,
}

impl Stream for Listener {
    type Item = Vec<u8>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Vec<u8>>> {
        self.messages.poll_next_unpin(context)
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        let mut directory = self.listeners.lock();
        let mut others = directory.remove(&self.address).unwrap_or_default();
        others.retain(|other| !other.same_channel(&self.sender));
        if !others.is_empty() {
            directory.insert(self.address.clone(), others);
        }
    }
}
