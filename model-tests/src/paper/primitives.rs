//! The four primitives, statement for statement as printed. Do not repair them: tests depend on each fault.

use std::time::Duration;

use rendez::Kernel;

use super::{CallKind, Caller, Exception, OpenAccept, Running, TaskName};

impl<K: Kernel> Running<'_, K> {
    pub(super) fn entry_call(&mut self, acceptor: TaskName, entry: usize, caller: Caller) -> bool {
        if caller.kind == CallKind::Conditional && !(self.entry(entry).acc_waiting && self.empty(entry)) {
            return false;
        }
        let mut temp = caller;
        if let CallKind::Timed(alarm_at) = &mut temp.kind {
            *alarm_at = self.clock().saturating_add(*alarm_at);
        }
        self.insert(entry, temp);
        if self.entry(entry).acc_waiting {
            self.activate(acceptor);
        }
        if let CallKind::Timed(alarm_at) = temp.kind
            && self.alarm(alarm_at)
        {
            return false;
        }
        self.suspend();
        std::mem::take(&mut self.entry(entry).successful)
    }

    pub(super) fn acc_enter(&mut self, entry: usize) -> Result<Caller, Exception> {
        self.remove_expired(entry);
        if self.empty(entry) {
            self.entry(entry).acc_waiting = true;
            self.suspend();
        }
        let head = self.head(entry)?;
        if let CallKind::Timed(_) = head.kind {
            self.activate(head.task);
        }
        self.entry(entry).acc_waiting = false;
        self.feed(entry)
    }

    pub(super) fn acc_leave(&mut self, entry: usize) -> Result<(), Exception> {
        self.entry(entry).successful = true;
        let head = self.head(entry)?;
        self.activate(head.task);
        self.remove(entry);
        Ok(())
    }

    /// Returns SELECTED, and the call that was fed if there is one. An ordinal of 0 means "none".
    pub(super) fn selective(
        &mut self,
        sel: &[OpenAccept],
        else_order: usize,
        order: usize,
        shortest: Duration,
    ) -> Result<(usize, Option<Caller>), Exception> {
        if sel.is_empty() {
            return if order != 0 {
                self.alarm_after(shortest);
                Ok((order, None))
            } else if else_order != 0 {
                Ok((else_order, None))
            } else {
                Err(self.raise(Exception::ProgramError))
            };
        }
        loop {
            let mut rendezvousable = false;
            for open in sel {
                self.remove_expired(open.entry);
                rendezvousable |= !self.empty(open.entry);
            }
            if rendezvousable {
                let selected = self.arbitrary_sel(sel);
                let mut call = None;
                for open in sel {
                    self.entry(open.entry).acc_waiting = false;
                    if open.order == selected {
                        call = Some(self.feed(open.entry)?);
                    } else if let Some(&head) = self.entry(open.entry).queue.front()
                        && head.kind == CallKind::Conditional
                    {
                        self.activate(head.task);
                        self.remove(open.entry);
                    }
                }
                return Ok((selected, call));
            }
            if else_order != 0 {
                return Ok((else_order, None));
            }
            sel.iter().for_each(|open| self.entry(open.entry).acc_waiting = true);
            if order == 0 {
                self.suspend();
            } else if self.alarm_after(shortest) {
                sel.iter().for_each(|open| self.entry(open.entry).acc_waiting = false);
                return Ok((order, None));
            }
        }
    }
}

/// The procedures that the paper describes in words.
impl<K: Kernel> Running<'_, K> {
    /// ALARM(CLOCK() + SHORTEST, EXPIRED).
    fn alarm_after(&mut self, shortest: Duration) -> bool {
        let at = self.clock().saturating_add(shortest);
        self.alarm(at)
    }

    fn empty(&mut self, entry: usize) -> bool {
        self.entry(entry).queue.is_empty()
    }

    /// ENTRY.QUEUE.ELEM.
    fn head(&mut self, entry: usize) -> Result<Caller, Exception> {
        self.entry(entry).queue.front().copied().ok_or_else(|| self.raise(Exception::ConstraintError))
    }

    fn insert(&mut self, entry: usize, caller: Caller) {
        self.note("INSERT");
        self.entry(entry).queue.push_back(caller);
    }

    fn remove(&mut self, entry: usize) {
        if let Some(head) = self.entry(entry).queue.pop_front() {
            self.note(format!("REMOVE({})", self.name(head.task)));
        }
    }

    fn remove_expired(&mut self, entry: usize) {
        let now = self.clock();
        let queue = &mut self.entry(entry).queue;
        let before = queue.len();
        queue.retain(|caller| !matches!(caller.kind, CallKind::Timed(alarm_at) if alarm_at <= now));
        if queue.len() < before {
            self.note("REMOVE_EXPIRED");
        }
    }

    fn feed(&mut self, entry: usize) -> Result<Caller, Exception> {
        let head = self.head(entry)?;
        self.note(format!("FEED({})", self.name(head.task)));
        Ok(head)
    }

    fn arbitrary_sel(&mut self, sel: &[OpenAccept]) -> usize {
        let ready: Vec<&OpenAccept> = sel.iter().filter(|open| !self.empty(open.entry)).collect();
        ready[if ready.len() == 1 { 0 } else { K::choose(ready.len()) }].order
    }
}
