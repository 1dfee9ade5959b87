//! Which threads are unwinding.
//!
//! The coroutines share one real thread, so `std::thread::panicking` says only that one of them is. A thread is
//! marked when it is seen to start. It is unmarked when this crate catches its panic, or when none is left.
//!
//! A `catch_unwind` of the user's cannot be seen while another thread unwinds. So when two are marked, the one that
//! asks is taken to be unwinding still. Unless that guess is borne out, the check of an aborted task fails.
//! Nor can a `resume_unwind` be seen then, so the same guess is made for a thread that is known to use one.

use std::collections::BTreeSet;
use std::mem;
use std::thread::panicking;
use std::vec::Vec;

use crate::kernel::{Event, Id};

#[derive(Default)]
struct Thread {
    task: Option<Id>,
    marked: bool,
    guessed: bool,
    /// Whether it was marked when each of this crate's catches began, as in a destructor's scope.
    outside: Vec<bool>,
}

#[derive(Default)]
pub struct Unwinding {
    threads: Vec<Thread>,
    /// Only an aborted task's course depends on the answer.
    victims: Vec<Id>,
    /// The threads that have started to unwind unannounced, in any execution of the check.
    silent: BTreeSet<usize>,
    /// Whether a thread has run while another was marked.
    pub overlapped: bool,
    /// A thread for which a guess may have been wrong.
    pub doubtful: Option<usize>,
}

impl Unwinding {
    /// For the execution after this one.
    pub fn next(&mut self) -> Self {
        Self { silent: mem::take(&mut self.silent), ..Self::default() }
    }

    fn thread(&mut self, number: usize) -> &mut Thread {
        if self.threads.len() <= number {
            self.threads.resize_with(number + 1, Thread::default);
        }
        &mut self.threads[number]
    }

    pub fn is_marked(&self, number: usize) -> bool {
        self.threads.get(number).is_some_and(|thread| thread.marked)
    }

    fn another_is_marked(&self, me: usize) -> bool {
        (0..self.threads.len()).any(|other| other != me && self.is_marked(other))
    }

    /// The user has caught the thread's panic, at some time that is not known.
    fn lose_track(&mut self, number: usize) {
        let thread = self.thread(number);
        if mem::take(&mut thread.guessed) && thread.task.is_some_and(|task| self.victims.contains(&task)) {
            self.doubtful = Some(number);
        }
    }

    /// Draws what follows from the shared flag, as the running thread sees it.
    pub fn observe(&mut self, me: usize) {
        if !panicking() {
            for number in 0..self.threads.len() {
                self.lose_track(number);
                self.threads[number].marked = false;
                self.threads[number].outside.fill(false);
            }
        } else if self.another_is_marked(me) {
            self.overlapped = true;
        } else {
            self.thread(me).guessed = false;
            if !mem::replace(&mut self.thread(me).marked, true) {
                self.silent.insert(me);
            }
        }
    }

    pub fn ask(&mut self, me: usize) -> bool {
        let (in_doubt, silent) = (self.another_is_marked(me), self.silent.contains(&me));
        let thread = self.thread(me);
        thread.marked |= silent && in_doubt;
        thread.guessed |= thread.marked && in_doubt;
        thread.marked
    }

    /// The thread starts to unwind.
    pub fn begin(&mut self, me: usize) {
        self.lose_track(me);
        self.thread(me).marked = true;
    }

    pub fn note(&mut self, me: usize, event: Event<'_>) {
        match event {
            Event::Became(task) => self.thread(me).task = Some(task),
            Event::MadeAbnormal(task) => self.victims.push(task),
            Event::Unwinds => self.begin(me),
            Event::Catches => {
                self.observe(me);
                let thread = self.thread(me);
                thread.outside.push(thread.marked);
            }
            Event::Caught(payload) => {
                if payload.is_some() && !self.is_marked(me) {
                    self.silent.insert(me);
                }
                if !self.thread(me).outside.pop().unwrap_or(false) {
                    if payload.is_none() {
                        self.lose_track(me);
                    }
                    let thread = self.thread(me);
                    (thread.marked, thread.guessed) = (false, false);
                }
            }
            _ => {}
        }
    }
}
