//! A `nats-server` of the test's own, on loopback.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use async_nats::{Client, ConnectOptions};
use tempfile::TempDir;

use crate::process::{Process, eventually};

pub struct Server {
    pub process: Process,
    pub url: String,
    directory: TempDir,
}

impl Server {
    /// `settings` are lines of its configuration file.
    pub fn start(settings: &str) -> Self {
        let directory = tempfile::tempdir().unwrap();
        fs::write(directory.path().join("settings"), format!("host: 127.0.0.1\n{settings}")).unwrap();
        let (process, url) = launch(directory.path(), "-1");
        Self { process, url, directory }
    }

    /// After its process was killed, on the same port.
    pub fn start_again(&mut self) {
        self.process = launch(self.directory.path(), self.url.rsplit(':').next().unwrap()).0;
    }
}

fn launch(directory: &Path, port: &str) -> (Process, String) {
    // Debian puts it where only root's path looks.
    let program =
        ["/usr/sbin/nats-server"].into_iter().find(|it| Path::new(it).exists()).unwrap_or("nats-server");
    let log = directory.join("log");
    fs::write(&log, "").unwrap();
    let arguments = ["--config", "settings", "--log", "log", "--port", port];
    let mut process = Process::start(Command::new(program).current_dir(directory).args(arguments));
    let url = eventually("the server is ready", || {
        process.assert_alive();
        let log = fs::read_to_string(&log).unwrap();
        let (_, rest) = log.split_once("Listening for client connections on ")?;
        Some(rest.split_once('\n')?.0.to_owned())
    });
    (process, url)
}

/// A client that finds a server quickly when that is back.
pub async fn connect(url: &str) -> Client {
    let options = ConnectOptions::new().reconnect_delay_callback(|_| Duration::from_millis(20));
    options.connection_timeout(Duration::from_secs(120)).connect(url).await.unwrap()
}
