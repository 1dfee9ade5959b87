//! The result of `explore`, for a reader: the outcomes, each finding's schedule, and the verdict last.

use std::path::Path;

use super::{Marked, Summary};
use crate::explore::{Finding, FindingKind, Limit, Limits, MAX_TASKS, Schedule, Source};

/// How many steps of a long schedule are shown at its start, and at its end. `--json` has them all.
const STEPS_SHOWN: (usize, usize) = (20, 80);
/// An outcome whose output is no wider than this is shown on one line.
const ONE_LINE: usize = 72;

pub fn render(summary: &Summary<'_>, limits: Limits) -> String {
    let mut lines = vec![match (summary.outcomes.len(), summary.outcomes_truncated || !summary.complete) {
        (0, false) => "No outcome: no run ends.".to_owned(),
        (0, true) => "No outcome listed.".to_owned(),
        (listed, false) => format!("{}:", count(listed, "outcome")),
        (listed, true) => format!("{}, perhaps of more:", count(listed, "outcome")),
    }];
    lines.extend(summary.outcomes.iter().flat_map(outcome));
    for found in summary.findings {
        lines.push(String::new());
        lines.extend(finding(found));
    }
    lines.push(String::new());
    lines.extend(caveats(summary, limits));
    lines.push(format!("{} ({}).", verdict(summary), extent(summary)));
    lines.iter().map(|line| visible(line.trim_end()) + "\n").collect()
}

fn outcome(marked: &Marked<'_>) -> Vec<String> {
    let (outcome, mark) = (marked.outcome, format!("  {}", marked.lateness()));
    let quoted: Vec<String> = outcome.output.iter().map(|line| format!("{line:?}")).collect();
    match quoted.join(", ") {
        line if line.is_empty() => vec![format!("  {:9}  no output{mark}", outcome.end)],
        line if line.len() <= ONE_LINE => vec![format!("  {:9}  {line}{mark}", outcome.end)],
        _ => {
            let output = outcome.output.iter().map(|line| format!("    | {line}"));
            [format!("  {}{mark}", outcome.end)].into_iter().chain(output).collect()
        }
    }
}

fn finding(finding: &Finding) -> Vec<String> {
    let Schedule { shortest, tasks, steps, waiting, .. } = &finding.schedule;
    let mut lines = vec![format!("{}: {}.", finding.kind.heading(), finding.message)];
    // A program that is meant to run for ever needs no proof that it does.
    if finding.inevitable {
        return lines;
    }
    lines.push(format!("{} schedule:", if *shortest { "A shortest" } else { "A" }));
    let name = |task: Option<usize>| task.map_or("", |task| &tasks[task]);
    let mut rows: Vec<[String; 4]> = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        if index < STEPS_SHOWN.0 || steps.len() - index <= STEPS_SHOWN.1 {
            rows.push([
                (index + 1).to_string(),
                place(&step.source),
                name(step.task).to_owned(),
                step.text.clone(),
            ]);
        } else if index == STEPS_SHOWN.0 {
            let skipped = count(steps.len() - STEPS_SHOWN.0 - STEPS_SHOWN.1, "step");
            rows.push([
                String::new(),
                "...".to_owned(),
                String::new(),
                format!("{skipped} more; --json has them"),
            ]);
        }
    }
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let (numbers, places, names) = (width(0), width(1), width(2));
    lines.extend(rows.iter().map(|[number, place, name, text]| {
        format!("  {number:>numbers$}  {place:places$}  {name:names$}  {text}")
    }));
    let excerpt = |source: &Option<Source>| {
        source.as_ref().map(|line| format!("      {}  {}", place(source), line.text))
    };
    match finding.kind {
        FindingKind::Assertion => lines.extend(steps.last().and_then(|step| excerpt(&step.source))),
        FindingKind::Exception | FindingKind::TaskDeath => {}
        FindingKind::Deadlock | FindingKind::Endless | FindingKind::TimeStandsStill => {
            lines.push("Then:".to_owned());
            for task in waiting {
                lines.push(format!("  {} {}", tasks[task.task], task.text));
                lines.extend(excerpt(&task.source));
            }
        }
    }
    lines
}

fn place(source: &Option<Source>) -> String {
    source.as_ref().map_or_else(String::new, |source| {
        format!("{}:{}", Path::new(&source.file).file_name().unwrap_or_default().display(), source.line)
    })
}

pub fn caveats(summary: &Summary<'_>, limits: Limits) -> impl Iterator<Item = String> {
    let limit = summary.limit.map(|limit| match limit {
        Limit::States => {
            format!("The search stopped at the limit of {} (--max-states).", count(limits.states, "state"))
        }
        Limit::Memory => format!("The search stopped at the limit of {} MiB (--max-memory).", limits.memory),
        Limit::Tasks => format!("The search stopped at the limit of {MAX_TASKS} tasks."),
        Limit::TimeStandsStill => {
            "The model's clock does not move during that loop. Give it a delay above zero.".to_owned()
        }
    });
    let truncated = summary.outcomes_truncated.then(|| match summary.outcomes.len() == limits.outcomes {
        true => format!("There are more outcomes than the {} listed (--max-outcomes).", limits.outcomes),
        false => "The list of outcomes stopped for lack of memory (--max-memory).".to_owned(),
    });
    let clock = [
        "The program uses the clock, so with --time any it has more behaviours than can be listed:",
        "each reading is taken as early as the schedule allows, and late ones are not tried.",
    ];
    let clock = summary.clock_sampled.then_some(clock.map(str::to_owned));
    let remarks = summary.remarks.iter().map(|remark| format!("Note: {}.", remark.trim_end_matches('.')));
    remarks.chain(limit).chain(truncated).chain(clock.into_iter().flatten())
}

pub fn verdict(summary: &Summary<'_>) -> String {
    let wrongs = [
        (FindingKind::Deadlock, "deadlock"),
        (FindingKind::Assertion, "fail an assertion"),
        (FindingKind::Exception, "end with an exception"),
    ];
    let is_found = |kind: FindingKind| summary.findings.iter().any(|finding| finding.kind == kind);
    let found: Vec<&str> =
        wrongs.into_iter().filter(|wrong| is_found(wrong.0)).map(|wrong| wrong.1).collect();
    match (found.is_empty(), summary.complete) {
        (true, true) => "No deadlock and no failure".to_owned(),
        (true, false) => "No verdict".to_owned(),
        (false, _) => format!("The program can {}", found.join(", or ")),
    }
}

/// How far the search went, and under which switches.
pub fn extent(summary: &Summary<'_>) -> String {
    let extent = if summary.complete { "complete search" } else { "search cut off" };
    let switches = format!("--time {:?} --profile {:?}", summary.time, summary.profile).to_lowercase();
    format!("{extent}, {}, {switches}", count(summary.states, "state"))
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A program's own text must not steer the terminal.
fn visible(line: &str) -> String {
    let show =
        |c: char| if c.is_control() && c != '\t' { c.escape_default().to_string() } else { c.to_string() };
    line.chars().map(show).collect()
}
