//! Messages as bytes. Numbers are big-endian, and whatever has no fixed size follows its length.

use std::time::Duration;

use super::{CallId, Dismissal, Exported, Header, Id, LEASES, Message, Status, Terms};

/// The version of the protocol.
pub const VERSION: u8 = 1;
/// The most bytes in a message, which is also NATS's default.
pub const MAX_MESSAGE: usize = 1 << 20;
/// The bytes of a `Call` beside its arguments.
pub const CALL_OVERHEAD: usize = HEADER + 30;
/// The bytes of a `Reply` beside its payload.
pub const REPLY_OVERHEAD: usize = HEADER + 15;

const HEADER: usize = 44;
const MAGIC: [u8; 2] = *b"RZ";
const NO_TIMEOUT: u64 = u64::MAX;

const BIND: u8 = 1;
const CALL: u8 = 2;
const WITHDRAW: u8 = 3;
const RENEW: u8 = 4;
const LEAVE: u8 = 5;
const BOUND: u8 = 6;
const HELD: u8 = 7;
const REPLY: u8 = 8;
const RENEWED: u8 = 9;
const DISMISSED: u8 = 10;

/// Why bytes are no message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Flaw {
    Malformed,
    Oversized,
    /// Every version starts alike, so that a caller who tries to bind can be told.
    ForeignVersion {
        version: u8,
        binder: Option<Id>,
    },
}

/// The bytes of a message.
pub fn encode(header: Header, message: &Message<'_>) -> Vec<u8> {
    let start = |kind: u8, rest: usize| {
        let bytes = Writer(Vec::with_capacity(HEADER + rest)).put(MAGIC).put([VERSION, kind]);
        bytes
            .put(header.caller.0.to_be_bytes())
            .put(header.host.0.to_be_bytes())
            .put(header.session.to_be_bytes())
    };
    let written = match *message {
        Message::Bind => start(BIND, 0),
        Message::Call { call, entry, priority, timeout, arguments } => {
            start(CALL, CALL_OVERHEAD - HEADER + arguments.len())
                .call(call)
                .put(entry.to_be_bytes())
                .put(priority.to_be_bytes())
                .put(timeout.map_or(NO_TIMEOUT, nanoseconds).to_be_bytes())
                .bytes(arguments)
        }
        Message::Withdraw(call) => start(WITHDRAW, 0).call(call),
        Message::Renew { next, open } => start(RENEW, 0).put(next.to_be_bytes()).bytes(open),
        Message::Leave => start(LEAVE, 0),
        Message::Bound(ref terms) => start(BOUND, 0).terms(terms),
        Message::Held(call) => start(HELD, 0).call(call),
        Message::Reply { call, status, payload } => start(REPLY, REPLY_OVERHEAD - HEADER + payload.len())
            .call(call)
            .put([status as u8])
            .bytes(payload),
        Message::Renewed => start(RENEWED, 0),
        Message::Dismissed(reason) => start(DISMISSED, 0).put([reason as u8]),
    };
    written.0
}

/// Reads a message. It believes no length until it has seen that many bytes.
pub fn decode(bytes: &[u8]) -> Result<(Header, Message<'_>), Flaw> {
    if bytes.len() > MAX_MESSAGE {
        return Err(Flaw::Oversized);
    }
    let mut reader = Reader(bytes);
    let (magic, [version, kind], caller) = (reader.take()?, reader.take()?, reader.id()?);
    require(magic == MAGIC)?;
    if version != VERSION {
        return Err(Flaw::ForeignVersion { version, binder: (kind == BIND).then_some(caller) });
    }
    let header = Header { caller, host: reader.id()?, session: reader.u64()? };
    let message = reader.message(kind)?;
    require(reader.0.is_empty())?;
    Ok((header, message))
}

fn require(holds: bool) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(Flaw::Malformed) }
}

/// Beyond 584 years, a timeout is none.
fn nanoseconds(duration: Duration) -> u64 {
    duration.as_nanos().try_into().unwrap_or(NO_TIMEOUT)
}

struct Writer(Vec<u8>);

impl Writer {
    fn put(mut self, bytes: impl AsRef<[u8]>) -> Self {
        self.0.extend_from_slice(bytes.as_ref());
        self
    }

    fn length(self, length: usize) -> Self {
        self.put(u32::try_from(length).unwrap_or(u32::MAX).to_be_bytes())
    }

    fn bytes(self, bytes: &[u8]) -> Self {
        self.length(bytes.len()).put(bytes)
    }

    fn call(self, call: CallId) -> Self {
        self.put(call.slot.to_be_bytes()).put(call.number.to_be_bytes())
    }

    fn terms(self, terms: &Terms) -> Self {
        let limits = self
            .put(nanoseconds(terms.lease).to_be_bytes())
            .put(terms.slots.to_be_bytes())
            .put(terms.max_message.to_be_bytes());
        terms.entries.iter().fold(limits.length(terms.entries.len()), |writer, entry| {
            writer.bytes(entry.name.as_bytes()).bytes(entry.profile.as_bytes())
        })
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn message(&mut self, kind: u8) -> Result<Message<'a>, Flaw> {
        use {Dismissal as D, Status as S};
        Ok(match kind {
            BIND => Message::Bind,
            CALL => Message::Call {
                call: self.call()?,
                entry: self.u32()?,
                priority: self.u32()?.cast_signed(),
                timeout: Some(self.u64()?).filter(|&it| it != NO_TIMEOUT).map(Duration::from_nanos),
                arguments: self.bytes()?,
            },
            WITHDRAW => Message::Withdraw(self.call()?),
            RENEW => Message::Renew { next: self.u64()?, open: self.bytes()? },
            LEAVE => Message::Leave,
            BOUND => Message::Bound(self.terms()?),
            HELD => Message::Held(self.call()?),
            REPLY => Message::Reply {
                call: self.call()?,
                status: self.one_of([
                    S::Served,
                    S::Raised,
                    S::Cancelled,
                    S::TaskingError,
                    S::ResultLost,
                    S::Busy,
                    S::Closed,
                    S::BadCall,
                ])?,
                payload: self.bytes()?,
            },
            RENEWED => Message::Renewed,
            DISMISSED => {
                Message::Dismissed(self.one_of([D::Lapsed, D::Full, D::Closed, D::ForeignVersion])?)
            }
            _ => return Err(Flaw::Malformed),
        })
    }

    fn terms(&mut self) -> Result<Terms, Flaw> {
        let (lease, slots, max_message) = (Duration::from_nanos(self.u64()?), self.u16()?, self.u32()?);
        require(LEASES.contains(&lease) && slots > 0)?;
        let mut entries = Vec::new();
        for _ in 0..self.u32()? {
            entries.push(Exported { name: self.text()?, profile: self.text()? });
        }
        Ok(Terms { lease, slots, max_message, entries })
    }

    fn take<const N: usize>(&mut self) -> Result<[u8; N], Flaw> {
        let (first, rest) = self.0.split_first_chunk().ok_or(Flaw::Malformed)?;
        self.0 = rest;
        Ok(*first)
    }

    fn u16(&mut self) -> Result<u16, Flaw> {
        self.take().map(u16::from_be_bytes)
    }

    fn u32(&mut self) -> Result<u32, Flaw> {
        self.take().map(u32::from_be_bytes)
    }

    fn u64(&mut self) -> Result<u64, Flaw> {
        self.take().map(u64::from_be_bytes)
    }

    fn id(&mut self) -> Result<Id, Flaw> {
        self.take().map(u128::from_be_bytes).map(Id)
    }

    fn call(&mut self) -> Result<CallId, Flaw> {
        Ok(CallId { slot: self.u16()?, number: self.u64()? })
    }

    fn one_of<T: Copy, const N: usize>(&mut self, values: [T; N]) -> Result<T, Flaw> {
        let [position] = self.take()?;
        values.get(usize::from(position)).copied().ok_or(Flaw::Malformed)
    }

    fn bytes(&mut self) -> Result<&'a [u8], Flaw> {
        let length = self.u32()? as usize;
        self.0.split_off(..length).ok_or(Flaw::Malformed)
    }

    fn text(&mut self) -> Result<String, Flaw> {
        str::from_utf8(self.bytes()?).map(String::from).map_err(|_| Flaw::Malformed)
    }
}
