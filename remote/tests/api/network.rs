//! A network on tokio's clock that loses, repeats, delays and reorders messages by a seed, and can be cut.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use rendez::future::Tokio;
use rendez_remote::transport::{Address, Inbox, Transport};
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};

/// One machine's way into the network.
#[derive(Clone)]
pub struct Network {
    machine: usize,
    wires: Arc<Mutex<Wires>>,
}

/// A machine, and one of its inboxes.
type Listener = (usize, UnboundedSender<Vec<u8>>);

pub struct Wires {
    listeners: BTreeMap<Address, Vec<Listener>>,
    chance: fastrand::Rng,
    pub loss: f64,
    pub repetition: f64,
    /// In milliseconds.
    pub delay: std::ops::RangeInclusive<u64>,
    /// Machines that can only be heard, or only hear. One that is in both is cut off.
    pub deaf: BTreeSet<usize>,
    pub mute: BTreeSet<usize>,
    pub max_message: usize,
    /// All that has been sent since it was set to `Some`.
    pub tape: Option<Vec<(Address, Vec<u8>)>>,
}

impl Network {
    /// A perfect one, as seen from machine 0.
    pub fn new(seed: u64) -> Self {
        let wires = Wires {
            listeners: BTreeMap::new(),
            chance: fastrand::Rng::with_seed(seed),
            loss: 0.0,
            repetition: 0.0,
            delay: 0..=0,
            deaf: BTreeSet::new(),
            mute: BTreeSet::new(),
            max_message: usize::MAX,
            tape: None,
        };
        Self { machine: 0, wires: Arc::new(Mutex::new(wires)) }
    }

    pub fn machine(&self, machine: usize) -> Self {
        Self { machine, ..self.clone() }
    }

    pub fn wires(&self) -> MutexGuard<'_, Wires> {
        self.wires.lock().unwrap()
    }

    pub fn cut(&self, machine: usize) {
        let mut wires = self.wires();
        wires.deaf.insert(machine);
        wires.mute.insert(machine);
    }

    pub fn heal(&self) {
        let mut wires = self.wires();
        wires.deaf.clear();
        wires.mute.clear();
    }

    /// Ends every inbox of a machine.
    pub fn unplug(&self, machine: usize) {
        self.wires().listeners.values_mut().for_each(|all| all.retain(|(at, _)| *at != machine));
    }
}

impl Transport for Network {
    type Executor = Tokio;

    async fn listen(&self, address: &Address) -> io::Result<Inbox> {
        let (sender, mut receiver) = unbounded_channel();
        self.wires().listeners.entry(address.clone()).or_default().push((self.machine, sender));
        Ok(Box::pin(futures_util::stream::poll_fn(move |context| receiver.poll_recv(context))))
    }

    async fn send(&self, to: Address, message: Vec<u8>) -> io::Result<()> {
        let wires = &mut *self.wires();
        wires.tape.iter_mut().for_each(|tape| tape.push((to.clone(), message.clone())));
        for (machine, inbox) in wires.listeners.get(&to).into_iter().flatten() {
            let is_cut = wires.mute.contains(&self.machine) || wires.deaf.contains(machine);
            let copies = 1 + usize::from(wires.chance.f64() < wires.repetition);
            for copy in 0..copies {
                if is_cut || wires.chance.f64() < wires.loss {
                    continue;
                }
                // A second copy can be very late.
                let stretch = if copy == 0 { 1 } else { 1 << wires.chance.u8(..10) };
                let delay = Duration::from_millis(wires.chance.u64(wires.delay.clone()) * stretch);
                let (inbox, message) = (inbox.clone(), message.clone());
                if delay.is_zero() {
                    _ = inbox.send(message);
                } else {
                    tokio::spawn(async move {
                        tokio::time::sleep(delay).await;
                        _ = inbox.send(message);
                    });
                }
            }
        }
        Ok(())
    }

    fn max_message(&self) -> usize {
        self.wires().max_message
    }
}
