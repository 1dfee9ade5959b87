//! An executable model of Ada's task rendezvous.
//!
//! To list everything that a few tasks may do, start from [`Program`]. The rest of this page is for those who
//! drive the model step by step.
//!
//! The model is a pure transition system: a [`State`], the [`Step`]s enabled in it, and the state after a
//! step. It has no threads, no I/O and no Ada syntax. You play the tasks' programs: whenever a task is
//! running, [`submit`](State::submit) the [`Request`] that it makes next. Then pick one of the enabled
//! [`steps`](State::steps) and [`apply`](State::apply) it. The [`Effects`] name the [`Rule`]s that the
//! step follows, and give a [`Reply`] to each task that runs again.
//!
//! A timed call on an entry that nobody accepts can only be cancelled:
//!
//! ```
//! use std::time::Duration;
//! use rendez_spec::{CallKind, Config, Entry, Expiry, Reply, Request, Rule, State, TaskId};
//!
//! let mut state = State::new(Config::default());
//! let kind = CallKind::Timed(Expiry::After(Duration::from_secs(1)));
//! state.submit(TaskId::MAIN, Request::Call { callee: TaskId::MAIN, entry: Entry::single(0), kind })?;
//!
//! let mut run = Vec::new();
//! while let Some(&step) = state.steps().first() {
//!     run.push(state.apply(step)?);
//! }
//! let rules: Vec<Rule> = run.iter().map(|effects| effects.rule).collect();
//! assert_eq!(rules, [Rule::ClosedEntryQueues, Rule::CancelAtExpiry, Rule::CancelOnlyQueued]);
//! assert_eq!(run[2].replies, [(TaskId::MAIN, Reply::Cancelled)]);
//! # Ok::<(), rendez_spec::Misuse>(())
//! ```
//!
//! States are `Clone + Eq + Hash`, so a search over all steps is a loop and a hash set. The model carries
//! no parameter values: [`Reply::Accepted`] says whose call began, and the driver moves the data.

#![forbid(unsafe_code)]

mod abort;
mod accept;
mod call;
mod config;
#[cfg(feature = "corpus")]
pub mod corpus;
mod lifetime;
mod misuse;
mod program;
mod request;
mod rule;
mod state;
mod step;
mod task;
mod time;
mod transition;

pub use config::{Config, Profile, Queuing, Time};
pub use misuse::Misuse;
pub use program::{Outcome, Program, SearchError};
pub use request::{
    Alternative, CallKind, DEFAULT_PRIORITY, Entry, Expiry, Master, Priority, Reply, Request, TaskId,
};
pub use rule::{Rule, Rules};
pub use state::State;
pub use step::{Effects, Step};
pub use task::{Status, Task};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
