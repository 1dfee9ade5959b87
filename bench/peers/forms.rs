//! The ways to build a call and its reply from channels.

use std::{fmt, thread};

use crate::channels::Channel;
use crate::race::Contestant;
use crate::trial::{Case, Figures, Length, Shape, measure};

#[derive(Clone, Copy)]
pub struct Form {
    requests: Requests,
    pub replies: Replies,
    /// Whether each entry has a request channel of its own. Otherwise all share one, which needs no select.
    selects: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Requests {
    ZeroCapacity,
    /// A slot for each caller, so that no send waits.
    Bounded,
    Unbounded,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Replies {
    ZeroCapacity,
    OneSlot,
    /// A one-slot channel is made for each call, and its sender travels with the request.
    NewSlot,
}

pub enum ReplyTo<Sender> {
    Caller(usize),
    Channel(Sender),
}

impl Form {
    /// Every form that a library can take in this case.
    pub fn all(case: Case, has_select: bool) -> Vec<Self> {
        let mut forms = Vec::new();
        for requests in [Requests::ZeroCapacity, Requests::Bounded, Requests::Unbounded] {
            for replies in [Replies::ZeroCapacity, Replies::OneSlot, Replies::NewSlot] {
                forms.push(Self { requests, replies, selects: false });
                if has_select && case.shape == Shape::Select {
                    forms.push(Self { requests, replies, selects: true });
                }
            }
        }
        forms
    }

    pub fn contestants<'a, C: Channel>(name: &'static str, case: Case) -> Vec<Contestant<'a>> {
        let enter = |form: Self| {
            Contestant::new(name, Some(form.to_string()), move |case, length| form.run::<C>(case, length))
        };
        Self::all(case, C::HAS_SELECT).into_iter().map(enter).collect()
    }

    /// The capacities of a request channel and of a reply channel. `None` is no limit.
    pub fn capacities(self, callers: usize) -> (Option<usize>, Option<usize>) {
        let requests = match self.requests {
            Requests::ZeroCapacity => Some(0),
            Requests::Bounded => Some(callers),
            Requests::Unbounded => None,
        };
        (requests, Some(usize::from(self.replies != Replies::ZeroCapacity)))
    }

    fn run<C: Channel>(self, Case { callers, shape, .. }: Case, length: Length) -> Figures {
        let entries = if self.selects { 4 } else { 1 };
        let (request_slots, reply_slots) = self.capacities(callers);
        let (requests, inboxes): (Vec<_>, Vec<_>) = (0..entries).map(|_| C::new(request_slots)).unzip();
        let (outboxes, replies): (Vec<_>, Vec<_>) = (0..callers).map(|_| C::new(reply_slots)).unzip();
        thread::scope(|threads| {
            threads.spawn(move || serve::<C>(&inboxes, &outboxes));
            let callers = replies.into_iter().enumerate().map(|(caller, replies)| {
                let requests = requests[caller % entries].clone();
                move |n| {
                    if self.replies == Replies::NewSlot {
                        let (sender, reply) = C::new(reply_slots);
                        self.call::<C>(shape, &requests, (ReplyTo::Channel(sender), n), &reply)
                    } else {
                        self.call::<C>(shape, &requests, (ReplyTo::Caller(caller), n), &replies)
                    }
                }
            });
            let figures = measure(length, callers);
            drop(requests);
            figures
        })
    }

    fn call<C: Channel>(
        self,
        shape: Shape,
        requests: &C::Sender<Request<C>>,
        request: Request<C>,
        reply: &C::Receiver<u64>,
    ) -> u64 {
        let timed = shape == Shape::Timed;
        // A send that cannot wait need not pay for a timeout.
        if timed && self.requests == Requests::ZeroCapacity {
            C::send_timed(requests, request);
        } else {
            C::send(requests, request);
        }
        if timed { C::receive_timed(reply) } else { C::receive(reply) }.expect("the server replies")
    }
}

type Request<C> = (ReplyTo<<C as Channel>::Sender<u64>>, u64);

fn serve<C: Channel>(inboxes: &[C::Receiver<Request<C>>], outboxes: &[C::Sender<u64>]) {
    let next = || inboxes.as_array().map_or_else(|| C::receive(&inboxes[0]), C::select);
    while let Some((reply_to, n)) = next() {
        match reply_to {
            ReplyTo::Caller(caller) => C::send(&outboxes[caller], n + 1),
            ReplyTo::Channel(sender) => C::send(&sender, n + 1),
        }
    }
}

impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let requests = match self.requests {
            Requests::ZeroCapacity => "zero",
            Requests::Bounded => "bounded",
            Requests::Unbounded => "unbounded",
        };
        let replies = match self.replies {
            Replies::ZeroCapacity => "zero",
            Replies::OneSlot => "one slot",
            Replies::NewSlot => "new slot",
        };
        write!(f, "{requests}{}, {replies}", if self.selects { " with select" } else { "" })
    }
}
