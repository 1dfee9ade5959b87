//! One line of a history, parsed. `docs/histories.md` defines the format.

use std::borrow::Cow;
use std::str::FromStr;

use rendez_spec::{Priority, Profile, Queuing};

use super::fields::Fields;

/// The name of a task or an entry.
pub type Name<'a> = Cow<'a, str>;

pub enum Line<'a> {
    Header { profile: Profile, queuing: Queuing, is_ordered: bool },
    Event(Event<'a>),
}

pub struct Event<'a> {
    pub task: Name<'a>,
    pub action: Action<'a>,
    pub time: Option<u64>,
    /// As JSON text.
    pub value: Option<&'a str>,
    source: Option<&'a str>,
}

pub enum Action<'a> {
    Call { id: u64, target: Target<'a>, kind: CallKind, priority: Priority, timeout: Option<u64> },
    Wait { open: Vec<Name<'a>>, or: Option<Otherwise>, timeout: Option<u64> },
    Begin { id: u64 },
    GiveUp,
    End { id: u64, result: Option<Fate> },
    Return { id: u64, result: Fate },
    Complete,
    Requeue { id: u64, target: Target<'a>, with_abort: bool },
    Abort { victims: Vec<Name<'a>> },
    Create { parent: Name<'a>, master: u64 },
    Await { master: u64 },
    Queued { id: u64 },
    Blocked,
    Reorder { id: u64 },
}

pub struct Target<'a> {
    pub task: Name<'a>,
    pub entry: Name<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CallKind {
    Simple,
    Conditional,
    Timed,
}

/// What a select does if no call comes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Otherwise {
    Else,
    Delay,
    Terminate,
}

/// How a call ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Served,
    Exception,
    Cancelled,
    TaskingError,
}

const KINDS: &[(&str, CallKind)] =
    &[("simple", CallKind::Simple), ("conditional", CallKind::Conditional), ("timed", CallKind::Timed)];
const OTHERWISE: &[(&str, Otherwise)] =
    &[("else", Otherwise::Else), ("delay", Otherwise::Delay), ("terminate", Otherwise::Terminate)];
const BODY_FATES: &[(&str, Fate)] = &[("served", Fate::Served), ("exception", Fate::Exception)];
const FATES: &[(&str, Fate)] =
    &[BODY_FATES[0], BODY_FATES[1], ("cancelled", Fate::Cancelled), ("tasking_error", Fate::TaskingError)];
const PROFILES: &[(&str, Profile)] = &[("standard", Profile::Standard), ("strict", Profile::Strict)];
const QUEUINGS: &[(&str, Queuing)] = &[("fifo", Queuing::Fifo), ("priority", Queuing::Priority)];

/// The version of the format.
const VERSION: u64 = 1;

/// A virtual clock that waits out an endless delay sticks here, so such a reading bounds nothing.
const END_OF_TIME: u64 = i64::MAX.unsigned_abs();

/// Parses a line, or says what is wrong with it.
pub fn parse(text: &str) -> Result<Line<'_>, String> {
    if !text.starts_with('{') {
        let hint = if text.starts_with('[') { "; `jq -c '.[]'` splits a list of events" } else { "" };
        return Err(format!("expected one JSON object on each line, found `{}`{hint}", excerpt(text)));
    }
    let fields = Fields::split(text)?;
    let event = required("event", name, fields.event)?;
    if event == "history" {
        return fields.header();
    }
    Ok(Line::Event(Event {
        action: fields.action(&event)?,
        task: required("task", name, fields.task)?,
        time: optional("time_ns", whole, fields.time_ns)?.filter(|&time| time < END_OF_TIME),
        value: fields.value,
        source: fields.source,
    }))
}

impl<'a> Fields<'a> {
    fn header(&self) -> Result<Line<'a>, String> {
        match required("version", whole, self.version)? {
            VERSION => Ok(Line::Header {
                profile: optional("profile", one_of(PROFILES), self.profile)?.unwrap_or_default(),
                queuing: optional("queuing", one_of(QUEUINGS), self.queuing)?.unwrap_or_default(),
                is_ordered: optional("ordered", flag, self.ordered)?.unwrap_or_default(),
            }),
            other => Err(format!("the history is version {other}, and this rendez reads version {VERSION}")),
        }
    }

    fn action(&self, event: &str) -> Result<Action<'a>, String> {
        let id = || required("id", whole, self.id);
        let master = || optional("master", whole, self.master).map(Option::unwrap_or_default);
        let timeout = || optional("timeout_ns", delay, self.timeout_ns);
        let target = || -> Result<_, String> {
            Ok(Target { task: required("to", name, self.to)?, entry: required("entry", name, self.entry)? })
        };
        Ok(match event {
            "call" => Action::Call {
                id: id()?,
                target: target()?,
                kind: optional("kind", one_of(KINDS), self.kind)?.unwrap_or(CallKind::Simple),
                priority: optional("priority", priority, self.priority)?.unwrap_or_default(),
                timeout: timeout()?,
            },
            "wait" => Action::Wait {
                open: required("open", names, self.open)?,
                or: optional("or", one_of(OTHERWISE), self.or)?,
                timeout: timeout()?,
            },
            "begin" => Action::Begin { id: id()? },
            "give_up" => Action::GiveUp,
            "end" => Action::End { id: id()?, result: optional("result", one_of(BODY_FATES), self.result)? },
            "return" => Action::Return { id: id()?, result: required("result", one_of(FATES), self.result)? },
            "complete" => Action::Complete,
            "requeue" => Action::Requeue {
                id: id()?,
                target: target()?,
                with_abort: optional("with_abort", flag, self.with_abort)?.unwrap_or_default(),
            },
            "abort" => Action::Abort { victims: required("victims", names, self.victims)? },
            "create" => Action::Create { parent: required("parent", name, self.parent)?, master: master()? },
            "await" => Action::Await { master: master()? },
            "queued" => Action::Queued { id: id()? },
            "blocked" => Action::Blocked,
            "reorder" => Action::Reorder { id: id()? },
            other => {
                return Err(format!(
                    "unknown event `{}`; the events are call, wait, begin, give_up, end, return, complete, \
                     requeue, abort, create, await, queued, blocked and reorder",
                    excerpt(other)
                ));
            }
        })
    }
}

impl<'a> Event<'a> {
    /// Where in the recorded program the event happened.
    pub fn source(&self) -> Option<Name<'a>> {
        name(self.source?).ok()
    }
}

/// A field's value, or what it should have been.
type Read<T> = Result<T, Cow<'static, str>>;

#[inline(always)]
fn optional<'a, T>(
    field: &str,
    read: impl Fn(&'a str) -> Read<T>,
    raw: Option<&'a str>,
) -> Result<Option<T>, String> {
    let Some(json) = raw.filter(|&json| json != "null") else { return Ok(None) };
    read(json).map(Some).map_err(|expected| wrong_value(field, &expected, json))
}

#[cold]
fn wrong_value(field: &str, expected: &str, json: &str) -> String {
    format!("`{field}` must be {expected}, not {}", excerpt(json))
}

#[inline(always)]
fn required<'a, T>(
    field: &str,
    read: impl Fn(&'a str) -> Read<T>,
    raw: Option<&'a str>,
) -> Result<T, String> {
    optional(field, read, raw)?.ok_or_else(|| format!("the field `{field}` is missing"))
}

#[inline]
fn name(json: &str) -> Read<Name<'_>> {
    match json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(plain) if plain.bytes().all(|byte| byte != b'\\') => Ok(Cow::Borrowed(plain)),
        _ => serde_json::from_str(json).map(Cow::Owned).map_err(|_| "a string".into()),
    }
}

fn names(json: &str) -> Read<Vec<Name<'_>>> {
    // Only a string without escapes can be borrowed.
    let plain =
        serde_json::from_str::<Vec<&str>>(json).map(|names| names.into_iter().map(Cow::Borrowed).collect());
    plain.or_else(|_| serde_json::from_str(json)).map_err(|_| "a list of strings".into())
}

fn whole(json: &str) -> Read<u64> {
    integer(json).ok_or("a whole number from 0 to 2^64 - 1".into())
}

fn priority(json: &str) -> Read<Priority> {
    integer(json).ok_or("an integer of 32 bits".into())
}

/// Some languages have only one kind of number, and write 7 as `7.0` or a clock's reading as `1.5e+18`.
fn integer<T: FromStr + TryFrom<i128>>(json: &str) -> Option<T> {
    json.parse().ok().or_else(|| {
        let number = json.parse::<f64>().ok().filter(|number| number.fract() == 0.0)?;
        T::try_from(number as i128).ok()
    })
}

/// The cast saturates: a negative delay is zero, and one that overflows the clock never expires.
fn delay(json: &str) -> Read<u64> {
    whole(json).or_else(|_| json.parse::<f64>().map(|nanos| nanos as u64).map_err(|_| "a number".into()))
}

fn flag(json: &str) -> Read<bool> {
    json.parse().map_err(|_| "true or false".into())
}

fn one_of<T: Copy>(choices: &'static [(&str, T)]) -> impl Fn(&str) -> Read<T> {
    move |json| {
        let found = name(json).ok().and_then(|word| choices.iter().find(|(choice, _)| *choice == word));
        found.map(|&(_, meaning)| meaning).ok_or_else(|| {
            let words: Vec<&str> = choices.iter().map(|&(word, _)| word).collect();
            format!("one of {}", words.join(", ")).into()
        })
    }
}

/// The start of a text that may be long.
pub fn excerpt(text: &str) -> Cow<'_, str> {
    shorten(text, 60)
}

/// At most this many characters of the text, and a sign if there were more.
pub fn shorten(text: &str, characters: usize) -> Cow<'_, str> {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}
