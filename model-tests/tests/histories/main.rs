//! `verify` on the histories of two implementations under shuttle: the reference, and the paper as printed.
//!
//! `RENDEZ_SCALE=10` runs ten times as many.

mod futures;
mod paper;
mod reference;
mod typed;

use rendez_oracle::verify::{Options, Verdict, verify};

fn scale() -> usize {
    std::env::var("RENDEZ_SCALE").map_or(1, |scale| scale.parse().expect("RENDEZ_SCALE is a number"))
}

fn judge(history: &str) -> Verdict {
    judge_as(history, Options::DEFAULT)
}

fn judge_finished(history: &str) -> Verdict {
    judge_as(history, Options { is_finished: true, ..Options::DEFAULT })
}

fn judge_as(history: &str, options: Options) -> Verdict {
    verify(history.as_bytes(), options).unwrap_or_else(|bad| panic!("{bad}\n{history}"))
}
