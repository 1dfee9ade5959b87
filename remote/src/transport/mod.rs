//! What carries the messages: [`Memory`] within a process, `Nats` between them, or a [`Transport`] of your own.

mod address;
mod memory;
#[cfg(feature = "nats")]
mod nats;

use std::io;
use std::pin::Pin;

pub use address::Address;
use futures_util::Stream;
pub use memory::Memory;
#[cfg(feature = "nats")]
pub use nats::Nats;
use rendez::Std;
use rendez::future::Executor;

/// The messages for one address. When it ends, so does the export or binding that reads it.
pub type Inbox = Pin<Box<dyn Stream<Item = Vec<u8>> + Send>>;

/// Carries messages to addresses. It may lose, repeat, delay and reorder them, but must not alter them.
pub trait Transport: Clone + Send + Sync + 'static {
    /// It runs a background task for each export and each binding, and keeps their time.
    type Executor: Executor<Kernel = Std>;

    /// Starts to take what is sent to `address`, until the result is dropped.
    fn listen(&self, address: &Address) -> impl Future<Output = io::Result<Inbox>> + Send;

    /// Sends a message to all who listen at `to`, and it is no error if nobody does. It may wait for them: that holds up
    /// no other message. One that waits may be dropped. An error counts as a loss, and its text is shown if contact fails.
    fn send(&self, to: Address, message: Vec<u8>) -> impl Future<Output = io::Result<()>> + Send;

    /// The most bytes in a message. Anything over 1 MiB counts as that.
    fn max_message(&self) -> usize {
        usize::MAX
    }

    /// Waits until what has been sent would outlive this process.
    fn flush(&self) -> impl Future<Output = ()> + Send {
        async {}
    }
}
