//! Reads any bytes as moves. A move is five characters, so that seeds and findings can be read and written.
//!
//! | Byte | Meaning |
//! |---|---|
//! | 1 | the task that moves: a digit |
//! | 2 | what it does, if it is idle: a letter of [`VERBS`] |
//! | 3, 4 | two operands: digits |
//! | 5 | how far it runs: `0` to `?` are 0 to 15 steps, `!` is until it blocks, and `.` runs all tasks until they do |

use std::time::Duration;

use rendez_spec::{Alternative, CallKind, Entry, Expiry, Master, Request, TaskId};

use super::{MOVE, TASKS};

/// A verb stands here as often as other bytes should mean it. `+` moves the clock, and `~` is a spurious wake-up.
const VERBS: &[u8] = b"ccccttttkkkaaasssssseeeeeeqqqQQ+++~d###?pppPnnnAAAvvvvlzx";

pub enum Pace {
    Steps(u8),
    UntilBlocked,
    UntilAllBlock,
}

pub struct Move {
    pub task: TaskId,
    pub verb: u8,
    operands: [u8; 2],
    pub pace: Pace,
}

/// What a task knows of itself.
#[derive(Default)]
pub struct Role {
    pub master: Option<Master>,
    pub activating: bool,
    /// The tasks that it has created and not activated.
    pub dormant: Vec<(TaskId, Master)>,
}

pub fn moves(script: &[u8]) -> impl Iterator<Item = Move> {
    let digit = |byte: u8| byte.wrapping_sub(b'0');
    script.as_chunks::<MOVE>().0.iter().map(move |&[task, verb, first, second, pace]| Move {
        task: TaskId(u16::from(digit(task)) % TASKS as u16),
        verb: if VERBS.contains(&verb) { verb } else { VERBS[usize::from(verb) % VERBS.len()] },
        operands: [digit(first), digit(second)],
        pace: match pace {
            b'.' | 192.. => Pace::UntilAllBlock,
            b'!' | 128.. => Pace::UntilBlocked,
            _ => Pace::Steps(pace % 16),
        },
    })
}

impl Move {
    /// Answers for the kernel's choices.
    pub fn choices(&self) -> usize {
        usize::from(u16::from_le_bytes(self.operands)) / 7
    }

    pub fn is_dated(&self) -> bool {
        self.operands[1] >= 128
    }

    /// The request, if Ada could make it. `known` are the tasks that can be named, and `fresh` an unused number.
    pub fn request(&self, role: &Role, known: &[TaskId], fresh: Option<TaskId>) -> Option<Request> {
        let [first, second] = self.operands;
        let pick = |operand: u8| known.get(usize::from(operand.wrapping_sub(1)).checked_rem(known.len())?);
        let other = pick(first).copied();
        let entry = Entry::single((second % 2).into());
        let call = |kind| Some(Request::Call { callee: other?, entry, kind });
        // Only a task's statements accept, and by then it has activated what it declared.
        let may_accept = self.task != TaskId::MAIN && !role.activating && role.dormant.is_empty();
        match self.verb {
            b'c' => call(CallKind::Simple),
            b'k' => call(CallKind::Conditional),
            b't' => call(CallKind::Timed(delay(second / 2))),
            b'a' => may_accept.then_some(Request::Accept(entry)),
            b's' => may_accept.then(|| Request::Select(alternatives(first, second))),
            b'e' => Some(Request::EndAccept { raised: first % 4 == 1 }),
            b'q' | b'Q' => Some(Request::Requeue { callee: other?, entry, with_abort: self.verb == b'Q' }),
            b'd' => Some(Request::Delay(delay(second))),
            b'#' => Some(Request::Count(entry)),
            b'?' if second % 2 == 0 => other.map(Request::Callable),
            b'?' => other.map(Request::Terminated),
            b'p' => Some(Request::SetPriority(other?, 47 + i32::from(second % 4))),
            b'P' => other.map(Request::GetPriority),
            b'n' => {
                let own = |depth| Some(Master { task: self.task, depth });
                let master = [role.master, own(1), own(2)][usize::from(first % 3)]?;
                Some(Request::Create { task: fresh?, master, priority: (second % 2 == 1).then_some(49) })
            }
            b'A' => Some(Request::Activate(role.dormant.iter().map(|&(task, _)| task).collect())),
            b'v' => Some(Request::Activated),
            b'l' => Some(Request::LeaveMaster((2 - first % 2).into())),
            b'z' if second % 2 == 0 => Some(Request::Complete { raised: false }),
            b'z' => Some(Request::AbortPoint),
            b'x' if second % 4 == 1 => Some(Request::Abort(vec![other?, *pick(second / 4)?])),
            b'x' => Some(Request::Abort(vec![other?])),
            _ => None,
        }
    }
}

fn delay(operand: u8) -> Expiry {
    let seconds = [Some(0), Some(1), Some(1), Some(1), Some(2), Some(2), Some(3), None];
    Expiry::After(seconds[usize::from(operand % 8)].map_or(Duration::MAX, Duration::from_secs))
}

/// Two bits of `accepts` for each of three accept alternatives, then what `rest` adds.
fn alternatives(accepts: u8, rest: u8) -> Vec<Alternative> {
    let accept = |shift: u8| match (accepts >> shift) % 4 {
        0 => Alternative::Closed,
        bits => Alternative::Accept(Entry::single((1 - bits % 2).into())),
    };
    let wait = |operand: u8| Alternative::Delay(delay(operand));
    let mut alternatives = vec![accept(0), accept(2), accept(4)];
    match rest % 8 {
        0 => {}
        1 => alternatives.push(Alternative::Else),
        2..=4 => alternatives.push(Alternative::Terminate),
        // Two dates that have both passed would tie, and the model is not told of dates.
        5 if rest < 128 => alternatives.extend([wait(rest / 8), wait(accepts / 32)]),
        _ => alternatives.insert(1, wait(rest / 8)),
    }
    alternatives
}
