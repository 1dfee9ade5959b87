//! The entry queue: highest priority first, oldest first among equals, and any call removable at once.
//!
//! It is a doubly linked list in a vector whose places are used again, so it allocates only to grow past its
//! greatest length so far. Under FIFO queuing every call is inserted with the same priority.

use alloc::vec::Vec;

/// A task's priority: the greater, the more urgent.
pub type Priority = i32;

/// Names one insertion into one queue. It goes stale when the item leaves, and never names another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ticket {
    place: usize,
    serial: u64,
}

/// The calls that wait on one entry.
#[derive(Debug)]
pub struct Queue<T> {
    nodes: Vec<Node<T>>,
    first: usize,
    last: usize,
    /// The vacant places, linked by `next`.
    vacant: usize,
    len: usize,
    insertions: u64,
}

#[derive(Debug)]
struct Node<T> {
    item: Option<T>,
    priority: Priority,
    serial: u64,
    previous: usize,
    next: usize,
}

/// The end of a list. No vector has such a place.
const END: usize = usize::MAX;

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self { nodes: Vec::new(), first: END, last: END, vacant: END, len: 0, insertions: 0 }
    }
}

impl<T> Queue<T> {
    /// `'Count`.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The paper's EMPTY.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The priority of the item that [`take`](Self::take) would give.
    pub fn first_priority(&self) -> Option<Priority> {
        self.nodes.get(self.first).map(|node| node.priority)
    }

    /// The paper's INSERT: behind all items of this priority or higher. It takes a step for each item overtaken.
    #[inline]
    pub fn insert(&mut self, item: T, priority: Priority) -> Ticket {
        let (mut previous, mut next) = (self.last, END);
        while let Some(node) = self.nodes.get(previous).filter(|node| node.priority < priority) {
            (previous, next) = (node.previous, previous);
        }
        self.insert_between(previous, next, item, priority)
    }

    /// For an item that is older than all the others: ahead of all of this priority or lower.
    pub fn insert_oldest(&mut self, item: T, priority: Priority) -> Ticket {
        let (mut previous, mut next) = (END, self.first);
        while let Some(node) = self.nodes.get(next).filter(|node| node.priority > priority) {
            (previous, next) = (next, node.next);
        }
        self.insert_between(previous, next, item, priority)
    }

    #[inline]
    fn insert_between(&mut self, previous: usize, next: usize, item: T, priority: Priority) -> Ticket {
        self.insertions += 1;
        let node = Node { item: Some(item), priority, serial: self.insertions, previous, next };
        let place = if let Some(vacant) = self.nodes.get_mut(self.vacant) {
            let next_vacant = core::mem::replace(vacant, node).next;
            core::mem::replace(&mut self.vacant, next_vacant)
        } else {
            // Many queues never hold a second item.
            self.nodes.reserve_exact(usize::from(self.nodes.is_empty()));
            self.nodes.push(node);
            self.nodes.len() - 1
        };
        self.link(previous, place);
        self.link(place, next);
        self.len += 1;
        Ticket { place, serial: self.insertions }
    }

    /// The paper's REMOVE: takes the first item out.
    pub fn take(&mut self) -> Option<T> {
        self.remove(self.first)
    }

    /// Takes the ticket's item out, in constant time. `None` if it has left already.
    pub fn cancel(&mut self, ticket: Ticket) -> Option<T> {
        self.nodes.get(ticket.place).filter(|node| node.serial == ticket.serial)?;
        self.remove(ticket.place)
    }

    /// Takes the items out in order, as when their task completes.
    pub fn drain(&mut self) -> impl Iterator<Item = T> {
        core::iter::from_fn(|| self.take())
    }

    fn remove(&mut self, place: usize) -> Option<T> {
        let node = self.nodes.get_mut(place)?;
        let item = node.item.take()?;
        let (previous, next) = (node.previous, node.next);
        node.next = core::mem::replace(&mut self.vacant, place);
        self.link(previous, next);
        self.len -= 1;
        Some(item)
    }

    fn link(&mut self, previous: usize, next: usize) {
        *self.nodes.get_mut(previous).map_or(&mut self.first, |node| &mut node.next) = next;
        *self.nodes.get_mut(next).map_or(&mut self.last, |node| &mut node.previous) = previous;
    }
}
