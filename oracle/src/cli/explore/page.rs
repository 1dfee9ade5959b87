//! The result of `explore`, as a page: the verdict, each finding's schedule, and runs that end well.

use super::text::{caveats, extent, verdict};
use super::{Marked, Summary};
use crate::cli::Status;
use crate::explore::{Example, Limits};
use crate::report::{Report, Tone, Trace};

/// How many of the outcomes that end well get a run of their own.
pub const EXAMPLES: usize = 8;

pub fn report(
    title: String,
    summary: &Summary<'_>,
    examples: &[Example],
    limits: Limits,
    status: Status,
) -> Report {
    let mut traces: Vec<Trace> =
        summary.findings.iter().filter(|it| !it.inevitable).map(Trace::of_finding).collect();
    for Example { outcome, schedule } in examples {
        match outcome {
            Some(position) => {
                traces.push(Trace::of_schedule(describe(&summary.outcomes[*position]), schedule))
            }
            None if traces.is_empty() => {
                traces.push(Trace::of_schedule("The start of one run".into(), schedule))
            }
            None => {}
        }
    }
    let inevitable =
        summary.findings.iter().filter(|it| it.inevitable).map(|it| format!("Note: {}.", it.message));
    let is_whole = summary.complete && !summary.outcomes_truncated;
    Report {
        title,
        verdict: verdict(summary) + ".",
        tone: match status {
            Status::Fine => Tone::Fine,
            Status::Wrong => Tone::Wrong,
            Status::CutOff => Tone::Doubtful,
        },
        details: [extent(summary)].into_iter().chain(inevitable).chain(caveats(summary, limits)).collect(),
        traces,
        lists: vec![(
            if is_whole { "Every outcome" } else { "Some of the outcomes" }.into(),
            summary.outcomes.iter().map(describe).collect(),
        )],
    }
}

fn describe(marked: &Marked<'_>) -> String {
    let lines: Vec<String> = marked.outcome.output.iter().map(|line| format!("“{line}”")).collect();
    let output = if lines.is_empty() { "no output".into() } else { lines.join(", ") };
    let end = marked.outcome.end.to_string();
    format!("{}{}: {output} {}", end[..1].to_uppercase(), &end[1..], marked.lateness()).trim_end().into()
}
