//! What every test starts with: a server, empty books, and a client of its own.

use std::time::Duration;

use rendez_remote::transport::Nats;
use tempfile::TempDir;
use tokio::runtime::Runtime;

use crate::books::Books;
use crate::process::Process;
use crate::server::{Server, connect};

/// For tests that wait for it to run out, and for tests in which it must not.
pub const SHORT_LEASE: Duration = Duration::from_secs(1);
pub const LONG_LEASE: Duration = Duration::from_secs(60);

pub struct Stage {
    pub server: Server,
    pub books: Books,
    pub network: Nats,
    pub runtime: Runtime,
    _directory: TempDir,
}

impl Stage {
    pub fn new(server_settings: &str) -> Self {
        let (server, directory) = (Server::start(server_settings), tempfile::tempdir().unwrap());
        let runtime =
            tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap();
        let network = Nats::new(runtime.block_on(connect(&server.url)));
        Self { server, books: Books(directory.path().into()), network, runtime, _directory: directory }
    }

    pub fn start(&self, role: &str, number: u128) -> Process {
        Process::of_role(&[role, &self.server.url, self.books.0.to_str().unwrap(), &number.to_string()])
    }

    /// Only a hang takes two minutes.
    pub fn run<F: Future>(&self, future: F) -> F::Output {
        self.runtime.block_on(async {
            tokio::time::timeout(Duration::from_secs(120), future).await.expect("it hangs")
        })
    }
}
