//! The flags that several subcommands share.

use clap::ValueEnum;
use clap::builder::RangedU64ValueParser;

use crate::explore::Limits;

/// The values of `--time`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Time {
    /// A task may be slow or late by any amount, so a pending timer may fire at any point
    #[default]
    Any,
    /// Computing takes no time: the clock moves only when every task is blocked
    Ideal,
}

impl From<Time> for rendez_spec::Time {
    fn from(time: Time) -> Self {
        match time {
            Time::Any => Self::Any,
            Time::Ideal => Self::Ideal,
        }
    }
}

/// The values of `--profile`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Profile {
    /// All that the 2012 manual allows
    #[default]
    Standard,
    /// As Ada 83 intends: a conditional call never waits in a queue, and abort takes a queued call out at once
    Strict,
}

impl From<Profile> for rendez_spec::Profile {
    fn from(profile: Profile) -> Self {
        match profile {
            Profile::Standard => Self::Standard,
            Profile::Strict => Self::Strict,
        }
    }
}

/// Where a search of the model stops.
#[derive(Clone, Copy, Debug, clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// Stop a search after this many states
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.states, value_parser = positive())]
    max_states: usize,
    /// Stop a search when it has taken about this many MiB
    #[arg(long, value_name = "MIB", default_value_t = Limits::DEFAULT.memory, value_parser = positive())]
    max_memory: usize,
    /// List at most this many outcomes
    #[arg(long, value_name = "N", default_value_t = Limits::DEFAULT.outcomes, value_parser = positive())]
    max_outcomes: usize,
}

fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

impl From<LimitArgs> for Limits {
    fn from(args: LimitArgs) -> Self {
        Self { states: args.max_states, memory: args.max_memory, outcomes: args.max_outcomes }
    }
}
