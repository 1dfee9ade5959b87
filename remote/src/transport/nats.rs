//! Messages through a NATS server. An address is a subject.

use std::io;

use async_nats::Client;
use async_nats::connection::State;
use futures_util::StreamExt;
use rendez::future::Tokio;

use super::{Address, Inbox, Transport};

/// Core NATS, through a client that you have connected. Routing, clustering, TLS and authentication are the client's.
///
/// Export and bind inside a tokio runtime that has its timers. Calls can then come from anywhere.
#[derive(Clone, Debug)]
pub struct Nats(Client);

impl Nats {
    /// The client must be allowed to publish and subscribe under `rendez.>`.
    pub fn new(client: Client) -> Self {
        Self(client)
    }

    /// Without a connection the client would keep messages, and deliver them long after anybody wanted them.
    fn connected(&self) -> io::Result<&Client> {
        if self.0.connection_state() == State::Connected {
            return Ok(&self.0);
        }
        let text = "the NATS client is not connected: its server is down, or has refused its credentials";
        Err(io::Error::new(io::ErrorKind::NotConnected, text))
    }
}

impl Transport for Nats {
    type Executor = Tokio;

    async fn listen(&self, address: &Address) -> io::Result<Inbox> {
        if tokio::runtime::Handle::try_current().is_err() {
            return Err(io::Error::other("NATS needs a tokio runtime: use its `block_on` to export or bind"));
        }
        let subscriber = self.connected()?.subscribe(String::from(address.clone())).await;
        Ok(Box::pin(subscriber.map_err(io::Error::other)?.map(|message| message.payload.into())))
    }

    async fn send(&self, to: Address, message: Vec<u8>) -> io::Result<()> {
        self.connected()?.publish(String::from(to), message.into()).await.map_err(io::Error::other)
    }

    fn max_message(&self) -> usize {
        self.0.max_payload()
    }

    async fn flush(&self) {
        if let Ok(client) = self.connected() {
            _ = client.flush().await;
        }
    }
}
