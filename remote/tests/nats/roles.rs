//! The ledger, and the processes that hold it and call it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use rendez::select;
use rendez_remote::transport::Nats;
use rendez_remote::{CallError, Entry, ErrorKind, Export, Remote, bind_timeout, export};

use crate::books::{ACCOUNTS, Book, Books, Told, balances, terms};
use crate::process::await_dismissal;
use crate::server::connect;

/// A transfer of this number never leaves its body.
pub const ENDLESS: u64 = u64::MAX;

rendez::task! {
    pub type Ledger {
        /// Gives the transfer's place in the journal.
        pub entry transfer(id: u64, terms: (u8, u8, u32)) -> u64;
        pub entry set_open(is_open: bool);
        /// The balances, and how many transfers wait.
        pub entry audit() -> ([i64; ACCOUNTS], usize);
    }
}

pub type Transfer = Entry<(u64, (u8, u8, u32)), u64>;

/// Starts a ledger on a thread, from what its journal holds, and exports it.
pub async fn open_ledger(network: &Nats, books: &Books, lease: Duration) -> (Ledger, Export) {
    let (past, journal) = (books.journal(), Book::open(&books.journal_path()));
    let (mut place, mut accounts) = (past.len() as u64, balances(past.iter().map(|it| it.1), [0; ACCOUNTS]));
    let (ledger, _) = rendez::spawn_task::<Ledger, _>(move |me| {
        let mut is_open = true;
        loop {
            select! {
                when is_open => accept me.transfer(id, terms) {
                    journal.ran(id, terms);
                    (place, accounts) = (place + 1, balances([terms], accounts));
                    // Now and then it is slow, so that timeouts race accepts.
                    if id == ENDLESS || place.is_multiple_of(16) {
                        rendez::delay(if id == ENDLESS { Duration::MAX } else { Duration::from_millis(2) });
                    }
                    place
                }
                or accept me.set_open(open) { is_open = open }
                or accept me.audit() { (accounts, me.transfer.count()) }
                or terminate
            }
        }
    });
    let exporter = export("ledger", &ledger).entry(|it| &it.transfer).entry(|it| &it.audit);
    (ledger, exporter.with_lease(lease).start(network).await.unwrap())
}

pub async fn find_ledger(network: &Nats) -> Remote<Ledger> {
    bind_timeout(network, "ledger", Duration::from_secs(120)).await.unwrap()
}

/// `role` is followed by the server, the books and a number: the lease in milliseconds, or the caller's own.
#[tokio::main(flavor = "current_thread")]
pub async fn play(arguments: &[String]) {
    let [role, url, books, number] = arguments else { panic!("{arguments:?}") };
    let (network, books, number) =
        (Nats::new(connect(url).await), Books(books.into()), number.parse().unwrap());
    let dismissal = tokio::task::spawn_blocking(await_dismissal);
    let teller = Teller {
        log: Book::open(&books.log_path()),
        next_id: AtomicU64::new(number << 32),
        is_done: false.into(),
    };
    match role.as_str() {
        "ledger" => {
            let _ledger = open_ledger(&network, &books, Duration::from_millis(number)).await;
            dismissal.await.unwrap();
        }
        "patient" => {
            let transfer = find_ledger(&network).await.entry(|it| &it.transfer).unwrap();
            while !dismissal.is_finished() {
                teller.transfer(&transfer, None).await;
            }
        }
        _ => {
            let bindings = futures_util::future::join_all([(); 4].map(|()| teller.hurry(&network)));
            tokio::join!(bindings, async { teller.is_done.store(dismissal.await.is_ok(), Relaxed) });
        }
    }
}

struct Teller {
    log: Book,
    next_id: AtomicU64,
    is_done: AtomicBool,
}

impl Teller {
    /// Makes four transfers at a time with timeouts of under 3 ms, and binds anew when it has lost touch for a while.
    async fn hurry(&self, network: &Nats) {
        while !self.is_done.load(Relaxed) {
            let transfer = find_ledger(network).await.entry(|it| &it.transfer).unwrap();
            let lane = async |()| {
                let mut failures = 0;
                while failures < 10 && !self.is_done.load(Relaxed) {
                    let timeout = Duration::from_micros(fastrand::u64(..3000).saturating_sub(300));
                    failures += 1;
                    match self.transfer(&transfer, Some(timeout)).await {
                        Told::NotSent => tokio::time::sleep(Duration::from_millis(50)).await,
                        _ => failures = 0,
                    }
                }
            };
            futures_util::future::join_all([(); 4].map(lane)).await;
        }
    }

    async fn transfer(&self, transfer: &Transfer, timeout: Option<Duration>) -> Told {
        let id = self.next_id.fetch_add(1, Relaxed);
        let arguments = (id, terms(id));
        self.log.told(id, Told::Nothing, 0);
        let call =
            timeout.map_or_else(|| transfer.call(arguments), |it| transfer.call_timeout(arguments, it));
        let (told, place) = match call.await {
            Ok(place) => (Told::Served, place),
            Err(CallError::Cancelled(back)) if back == arguments => (Told::Cancelled, 0),
            Err(CallError::NotSent(_, why)) if why.kind() == ErrorKind::NoContact => (Told::NotSent, 0),
            Err(CallError::Unknown) => (Told::Unknown, 0),
            Err(other) => panic!("{other}"),
        };
        self.log.told(id, told, place);
        told
    }
}
