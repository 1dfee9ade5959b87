//! The decoders of remote calls, and both state machines. The input is read as a message, and as a value. Then it is a
//! script of letters and operands, which makes calls, moves time, and delivers, alters and forges messages.
#![no_main]

use std::collections::{BTreeMap, HashSet};
use std::time::Duration;

use rendez_remote::__read_value as read_value;
use rendez_remote::protocol::*;
use serde::de::IgnoredAny;

const LIMITS: Limits = Limits { callers: 2, calls: 3, bytes: 40 };
const LEASE: Duration = Duration::from_millis(64);

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Ok((header, message)) = decode(input) {
        assert_eq!(encode(header, &message), input, "a message has one form");
    }
    if read_value::<BTreeMap<String, Vec<Result<(u8, char), Option<i128>>>>>(input).is_ok() {
        assert!(read_value::<IgnoredAny>(input).is_ok());
    }
    if read_value::<IgnoredAny>(input).is_ok() {
        assert!(read_value::<IgnoredAny>(&input[..input.len() - 1]).is_err(), "a value is cut short unseen");
    }
    let (mut run, mut script) = (Run::new(), input);
    while let Some((&[letter, operand], rest)) = script.split_first_chunk() {
        script = rest;
        run.step(letter, operand.wrapping_sub(b'0').into(), &mut script);
    }
    run.end();
});

struct Run {
    now: Duration,
    host: Host,
    caller: Caller,
    /// Every message so far. Each can be given to either side, any number of times.
    messages: Vec<Vec<u8>>,
    running: Vec<Ticket>,
    started: HashSet<(u64, CallId)>,
    open: HashSet<Key>,
    next_key: Key,
}

impl Run {
    fn new() -> Self {
        let entries = vec![Exported { name: "e".into(), profile: "u8 -> u8".into() }];
        let mut effects = Vec::new();
        let mut run = Self {
            now: Duration::ZERO,
            host: Host::new(Id(1), Terms { lease: LEASE, slots: 9, max_message: 4096, entries }, LIMITS),
            caller: Caller::new(Id(2), Duration::ZERO, LEASE, &mut effects),
            messages: Vec::new(),
            running: Vec::new(),
            started: HashSet::new(),
            open: HashSet::new(),
            next_key: 0,
        };
        run.at_caller(|_, _, out| *out = effects);
        run
    }

    fn step(&mut self, letter: u8, operand: usize, rest: &mut &[u8]) {
        let recent = self.messages[self.messages.len() - 1 - operand % self.messages.len()].clone();
        match letter {
            b'h' => self.at_host(|host, now, out| host.receive(now, &recent, out)),
            b'c' => self.at_caller(|caller, now, out| caller.receive(now, &recent, out)),
            b'n' => {
                let (key, timeout) = (self.next_key, operand.checked_sub(1).map(|it| LEASE / 8 * it as u32));
                self.next_key += 1;
                self.open.insert(key);
                let request = Request { entry: 0, priority: 0, timeout, arguments: vec![0; operand % 32] };
                self.at_caller(|caller, now, out| caller.call(now, key, request, out));
            }
            b'w' => self.at_caller(|caller, now, out| caller.withdraw(now, operand as Key, out)),
            b'e' if !self.running.is_empty() => {
                let ticket = self.running.remove(operand % self.running.len());
                let status = if operand < 5 { Status::Served } else { Status::Cancelled };
                self.at_host(|host, _, out| {
                    host.finish(ticket, Outcome { status, payload: vec![0; operand] }, out)
                });
            }
            b't' => {
                self.now += LEASE / 8 * operand as u32;
                self.at_host(Host::tick);
                self.at_caller(Caller::tick);
                assert!(
                    [self.host.next_tick(), self.caller.next_tick()]
                        .iter()
                        .flatten()
                        .all(|&it| it > self.now)
                );
            }
            b'a' => {
                let mut altered = recent;
                if let Some(&[position, byte]) = rest.split_off(..2)
                    && let Some(place) = altered.get_mut(usize::from(position))
                {
                    *place = byte;
                }
                self.messages.push(altered);
            }
            b'f' => self.messages.push(rest.split_off(..operand).unwrap_or_default().into()),
            b'x' => self.at_host(|host, _, out| host.close(out)),
            b'l' => self.at_caller(|caller, _, out| caller.leave(out)),
            _ => {}
        }
    }

    /// Whatever has happened, silence ends every call and frees everything.
    fn end(mut self) {
        self.now += *LEASES.end();
        self.at_caller(Caller::tick);
        self.at_host(Host::tick);
        while !self.running.is_empty() {
            self.step(b'e', 0, &mut &[][..]);
        }
        assert_eq!(
            (self.host.load(), self.host.next_tick()),
            (Limits { callers: 0, calls: 0, bytes: 0 }, None)
        );
        assert!(self.open.is_empty(), "a call hangs");
    }

    fn at_host(&mut self, step: impl FnOnce(&mut Host, Duration, &mut Vec<HostEffect>)) {
        let mut effects = Vec::new();
        step(&mut self.host, self.now, &mut effects);
        for effect in effects {
            match effect {
                HostEffect::Send(_, message) => self.keep(message),
                HostEffect::Start { ticket, .. } => {
                    assert!(self.started.insert((ticket.session, ticket.call)), "a call is made twice");
                    assert!(self.host.load().bytes <= LIMITS.bytes);
                    self.running.push(ticket);
                }
                HostEffect::Withdraw(ticket) => assert!(self.running.contains(&ticket)),
                HostEffect::Count(_) => {}
            }
        }
        let load = self.host.load();
        assert!(
            load.calls == self.running.len() && load.calls <= LIMITS.calls && load.callers <= LIMITS.callers
        );
    }

    fn at_caller(&mut self, step: impl FnOnce(&mut Caller, Duration, &mut Vec<CallerEffect>)) {
        let mut effects = Vec::new();
        step(&mut self.caller, self.now, &mut effects);
        for effect in effects {
            match effect {
                CallerEffect::Send(message) => self.keep(message),
                CallerEffect::End(key, _) => assert!(self.open.remove(&key), "a call ends twice"),
                CallerEffect::Bound(_) | CallerEffect::Count(_) => {}
            }
        }
    }

    fn keep(&mut self, message: Vec<u8>) {
        decode(&message).expect("what is sent can be read");
        self.messages.push(message);
    }
}
