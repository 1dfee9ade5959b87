//! The threads and stores of a search, each kept once, and what follows from running one in the other.

use std::ops::Index;

use rendez_spec::Reply;
use rustc_hash::FxHashMap;

use super::intern::Interner;
use crate::machine::{Answer, Machine, Parcel, Pause, Program, Room, Scales, Store, Stuck, StuckKind};

/// A task's side of the state. It stays at its pause while the model keeps the task waiting.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Thread {
    pub machine: Machine,
    /// `None` until the task is activated.
    pub pause: Option<Pause>,
}

/// A thread, a store, a reply, and the thread whose parcel came with it.
pub type Resumption = (u32, u32, Reply, Option<u32>);

/// Numbers threads and stores. Indexing gives a thread.
#[derive(Default)]
pub struct Threads {
    threads: Interner<Thread>,
    stores: Interner<Store>,
    /// The thread and store that follow from each.
    resumed: FxHashMap<Resumption, (u32, u32)>,
    scales: Scales<'static>,
}

impl Threads {
    pub fn intern(&mut self, thread: Thread) -> u32 {
        let scales = &mut self.scales;
        self.threads.intern_weighing(thread, |it| {
            scales.machine(&it.machine) + it.pause.as_ref().map_or(0, |it| scales.pause(it))
        })
    }

    pub fn intern_store(&mut self, store: Store) -> u32 {
        self.stores.intern_weighing(store, |store| self.scales.store(store))
    }

    pub fn store(&self, number: u32) -> &Store {
        &self.stores[number]
    }

    pub fn parcel(&self, sender: Option<u32>) -> Parcel {
        match sender.and_then(|sender| self[sender].pause.as_ref()) {
            Some(Pause::Request(_, parcel)) => parcel.clone(),
            _ => Parcel::default(),
        }
    }

    /// Runs a thread to its next pause, and gives the thread and the store as they then are. Unless that has been
    /// done before, it may take as many more bytes as `room` says.
    pub fn run(
        &mut self,
        program: &Program,
        resumption: Resumption,
        room: usize,
    ) -> Result<(u32, u32), Stuck> {
        if let Some(&after) = self.resumed.get(&resumption) {
            return Ok(after);
        }
        let (thread, store, reply, sender) = resumption;
        if room == 0 {
            return Err(Stuck {
                location: self[thread].machine.location(program),
                kind: StuckKind::OutOfRoom,
            });
        }
        let (mut machine, mut store) = (self[thread].machine.clone(), self.stores[store].clone());
        let (answer, room) =
            (Answer { reply, parcel: self.parcel(sender) }, Room { bytes: room, scales: &self.scales });
        let pause = machine.resume(program, &mut store, answer, Some(room))?;
        let after = (self.intern(Thread { machine, pause: Some(pause) }), self.intern_store(store));
        self.resumed.insert(resumption, after);
        Ok(after)
    }

    pub fn bytes(&self) -> usize {
        let memo = self.resumed.capacity() * size_of::<(Resumption, (u32, u32))>();
        memo + self.threads.bytes() + self.stores.bytes()
    }
}

impl Index<u32> for Threads {
    type Output = Thread;

    fn index(&self, number: u32) -> &Thread {
        &self.threads[number]
    }
}
