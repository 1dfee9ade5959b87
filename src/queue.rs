//! The entry queue: highest priority first, oldest first among equals, and any call removable at once.
//!
//! It is a sorted ring buffer. A call that leaves from the middle leaves a gap, and the gaps are closed when they
//! outnumber the calls. Under FIFO queuing every call is inserted with the same priority.

use alloc::collections::VecDeque;
use core::cmp::Reverse;

/// A task's priority: the greater, the more urgent.
pub type Priority = i32;

/// Names one insertion into one queue, and sorts as the queue does. It goes stale when the item leaves, and never
/// names another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticket {
    priority: Reverse<Priority>,
    serial: i64,
}

/// The calls that wait on one entry.
#[derive(Debug)]
pub struct Queue<T> {
    /// The first is never a gap.
    places: VecDeque<(Ticket, Option<T>)>,
    gaps: usize,
    insertions: i64,
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self { places: VecDeque::new(), gaps: 0, insertions: 0 }
    }
}

impl<T> Queue<T> {
    /// `'Count`.
    pub fn len(&self) -> usize {
        self.places.len() - self.gaps
    }

    /// The paper's EMPTY.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    /// The priority of the item that [`take`](Self::take) would give.
    #[inline]
    pub fn first_priority(&self) -> Option<Priority> {
        self.places.front().map(|(ticket, _)| ticket.priority.0)
    }

    /// The paper's INSERT: behind all items of this priority or higher.
    #[inline(always)]
    pub fn insert(&mut self, item: T, priority: Priority) -> Ticket {
        self.insertions += 1;
        let ticket = Ticket { priority: Reverse(priority), serial: self.insertions };
        let has_room = self.places.len() < self.places.capacity();
        if has_room && self.places.back().is_none_or(|(last, _)| last.priority <= ticket.priority) {
            self.places.push_back((ticket, Some(item)));
        } else {
            self.insert_in_order(ticket, item);
        }
        ticket
    }

    /// For an item that is older than all the others: ahead of all of this priority or lower.
    pub fn insert_oldest(&mut self, item: T, priority: Priority) -> Ticket {
        self.insertions += 1;
        let ticket = Ticket { priority: Reverse(priority), serial: -self.insertions };
        self.insert_in_order(ticket, item);
        ticket
    }

    /// The paper's REMOVE: takes the first item out.
    #[inline(always)]
    pub fn take(&mut self) -> Option<T> {
        let (_, item) = self.places.pop_front()?;
        if self.gaps > 0 {
            self.close_gaps();
        }
        item
    }

    /// Takes the ticket's item out, in logarithmic time on average. `None` if it has left already.
    pub fn cancel(&mut self, ticket: Ticket) -> Option<T> {
        let position = self.places.binary_search_by_key(&ticket, |(ticket, _)| *ticket).ok()?;
        let item = self.places[position].1.take()?;
        self.gaps += 1;
        self.close_gaps();
        Some(item)
    }

    /// Takes the items out in order, as when their task completes.
    pub fn drain(&mut self) -> impl Iterator<Item = T> {
        core::iter::from_fn(|| self.take())
    }

    #[inline(never)]
    fn insert_in_order(&mut self, ticket: Ticket, item: T) {
        // Many queues never hold a second item.
        self.places.reserve_exact(usize::from(self.places.capacity() == 0));
        let position = self.places.partition_point(|(ahead, _)| *ahead < ticket);
        self.places.insert(position, (ticket, Some(item)));
    }

    #[inline(never)]
    fn close_gaps(&mut self) {
        while self.places.pop_front_if(|(_, item)| item.is_none()).is_some() {
            self.gaps -= 1;
        }
        if self.gaps > self.len() {
            self.places.retain(|(_, item)| item.is_some());
            self.gaps = 0;
        }
    }
}
