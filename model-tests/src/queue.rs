//! The entry queue held against a plain list. Quickcheck and the `entry_queue` fuzzer supply the operations.

use rendez::queue::{Priority, Queue, Ticket};

/// Something that the primitives do to a queue.
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    /// A call arrives.
    Insert(Priority),
    /// A call is put back, as the select that had taken it is dropped.
    PutBack(Priority),
    /// The first call is accepted.
    Take,
    /// The caller whose call is at this position, counted round the queue, gives up at its expiry.
    Expire(usize),
    /// The ticket issued this many insertions ago is cancelled. It may be stale.
    Cancel(usize),
    /// The owner completes, and every call leaves.
    Close,
}

/// Applies the operations to a queue and to a list.
///
/// # Panics
///
/// If the two ever differ.
pub fn check(operations: impl IntoIterator<Item = Operation>) {
    let mut pair = Pair::default();
    for operation in operations.into_iter().chain([Operation::Close]) {
        pair.apply(operation);
        assert_eq!(pair.queue.len(), pair.list.len(), "the length after {operation:?}");
        assert_eq!(pair.queue.is_empty(), pair.list.is_empty(), "emptiness after {operation:?}");
        let first_priority = pair.list.first().map(|&(_, priority)| priority);
        assert_eq!(pair.queue.first_priority(), first_priority, "the first priority after {operation:?}");
    }
}

/// Each call is its own number, which indexes `tickets`.
#[derive(Default)]
struct Pair {
    queue: Queue<usize>,
    list: Vec<(usize, Priority)>,
    tickets: Vec<Ticket>,
}

impl Pair {
    fn apply(&mut self, operation: Operation) {
        match operation {
            Operation::Insert(priority) => {
                let call = self.tickets.len();
                self.tickets.push(self.queue.insert(call, priority));
                let position = self.list.partition_point(|&(_, ahead)| ahead >= priority);
                self.list.insert(position, (call, priority));
            }
            Operation::PutBack(priority) => {
                let call = self.tickets.len();
                self.tickets.push(self.queue.insert_oldest(call, priority));
                let position = self.list.partition_point(|&(_, ahead)| ahead > priority);
                self.list.insert(position, (call, priority));
            }
            Operation::Take => {
                let first = (!self.list.is_empty()).then(|| self.list.remove(0).0);
                assert_eq!(self.queue.take(), first, "the call taken");
            }
            Operation::Expire(position) => {
                if let Some(position) = position.checked_rem(self.list.len()) {
                    self.cancel(self.list[position].0);
                }
            }
            Operation::Cancel(age) => {
                if let Some(age) = age.checked_rem(self.tickets.len()) {
                    self.cancel(self.tickets.len() - 1 - age);
                }
            }
            Operation::Close => {
                let calls: Vec<usize> = self.list.drain(..).map(|(call, _)| call).collect();
                // One more than there should be, so that a queue that never runs dry fails and does not hang.
                let drained: Vec<usize> = self.queue.drain().take(calls.len() + 1).collect();
                assert_eq!(drained, calls, "the calls left at the close");
            }
        }
    }

    fn cancel(&mut self, call: usize) {
        let position = self.list.iter().position(|&(queued, _)| queued == call);
        let cancelled = position.map(|position| self.list.remove(position).0);
        assert_eq!(self.queue.cancel(self.tickets[call]), cancelled, "the call cancelled");
    }
}
