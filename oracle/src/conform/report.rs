//! Words findings: for people, as JSON, and as JUnit XML.

use std::fmt::{self, Write};

use rendez_spec::Profile;

use super::finding::{Cause, Citation, Finding, Seen, Standing, Verdict};

const JSON_VERSION: u32 = 1;

/// How much of a list people are shown. The JSON report has it all.
const UNSEEN_SHOWN: usize = 5;
const LINES_SHOWN: usize = 60;
const LINE_WIDTH: usize = 200;
const SUSPECTS_SPELT_OUT: usize = 6;

/// Where the outcomes begin in a program's table.
const MARGIN: &str = "                    ";

const VERDICTS: [(Verdict, &str, &str); 5] = [
    (Verdict::Pass, "pass", "passed"),
    (Verdict::Known, "known", "failed in known ways"),
    (Verdict::Undecided, "UNDECIDED", "undecided"),
    (Verdict::Error, "ERROR", "could not be tried"),
    (Verdict::Fail, "FAIL", "failed"),
];

/// A program's verdict, and under it what was seen and what was not.
pub fn text(finding: &Finding) -> String {
    let label = VERDICTS.iter().find(|(verdict, ..)| *verdict == finding.verdict).map_or("", |words| words.1);
    let mut text = format!("{label} {}", printable(&finding.name));
    if finding.runs > 0 {
        text += &format!(" ({})", counted(finding.runs, "run"));
    }
    text.push('\n');
    text += &indented("  ", finding.message.as_deref().unwrap_or_default());
    text.extend(finding.seen.iter().map(seen));
    for unseen in finding.never_seen.iter().take(UNSEEN_SHOWN) {
        let standing = if unseen.late { "late" } else { "allowed" };
        text += &row("never", standing, unseen.outcome.end, &unseen.outcome.output);
    }
    let more = finding.never_seen.len().saturating_sub(UNSEEN_SHOWN);
    if !finding.seen.is_empty() && !finding.never_seen_is_complete {
        text += "  and more were never seen than can be listed\n";
    } else if more > 0 {
        text += &format!("  and {more} more never seen\n");
    }
    if finding.only_late {
        text += "  note: every run needed a slow or late task, which is legal but may hide a fault\n";
    }
    text
}

/// The small program that a failure was cut down to, if it was.
pub fn shrunk_text(finding: &Finding) -> Option<String> {
    let shrunk = finding.shrunk.as_ref()?;
    let (name, source, runs) = (printable(&finding.name), &shrunk.source, shrunk.runs);
    Some(format!("\n{name} shrinks to this, which failed on run {runs}:\n\n{source}\n{}", seen(&shrunk.seen)))
}

/// One line on all the programs.
pub fn summary(findings: &[Finding]) -> String {
    let tallies = VERDICTS.iter().map(|(verdict, _, words)| (count(findings, *verdict), words));
    let tallies: Vec<_> =
        tallies.filter(|(count, _)| *count > 0).map(|(count, words)| format!("{count} {words}")).collect();
    let runs = counted(findings.iter().map(|finding| finding.runs).sum(), "run");
    format!("{}, {runs}: {}\n", counted(findings.len() as u64, "program"), tallies.join(", "))
}

/// Everything that was found, as JSON.
pub fn json(findings: &[Finding], profile: Profile) -> serde_json::Result<String> {
    #[derive(serde::Serialize)]
    struct Report<'a> {
        version: u32,
        verdict: Option<Verdict>,
        profile: &'a str,
        programs: &'a [Finding],
    }
    let verdict = findings.iter().map(|finding| finding.verdict).max();
    let profile = if profile == Profile::Strict { "strict" } else { "standard" };
    Ok(serde_json::to_string(&Report { version: JSON_VERSION, verdict, profile, programs: findings })? + "\n")
}

/// A JUnit report with a test case for each program. A known failure is skipped; no verdict is an error.
pub fn junit(findings: &[Finding]) -> String {
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n\
         <testsuite name=\"rendez conform\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\">\n",
        findings.len(),
        count(findings, Verdict::Fail),
        count(findings, Verdict::Error) + count(findings, Verdict::Undecided),
        count(findings, Verdict::Known),
    );
    for finding in findings {
        let (element, attributes) = match finding.verdict {
            Verdict::Pass => ("system-out", ""),
            Verdict::Known => ("skipped", " message=\"a known failure\""),
            Verdict::Undecided => ("error", " message=\"a limit was reached before a verdict\""),
            Verdict::Error => ("error", " message=\"the program could not be tried\""),
            Verdict::Fail => ("failure", " message=\"the model forbids a run\""),
        };
        let (name, seconds) = (Xml(&finding.name), finding.seconds);
        let body = text(finding) + &shrunk_text(finding).unwrap_or_default();
        xml += &format!(
            "<testcase classname=\"conform\" name=\"{name}\" time=\"{seconds}\">\
             <{element}{attributes}>{}</{element}></testcase>\n",
            Xml(&body)
        );
    }
    xml + "</testsuite>\n</testsuites>\n"
}

fn seen(seen: &Seen) -> String {
    let standing = match seen.standing {
        Standing::Allowed => "allowed",
        Standing::Late => "late",
        Standing::Forbidden if seen.known => "known",
        Standing::Forbidden => "FORBIDDEN",
        Standing::Undecided => "undecided",
    };
    let why = seen.cause.as_ref().map(|why| cause(seen, why)).unwrap_or_default();
    row(seen.count, standing, seen.end, &seen.output) + &indented(MARGIN, &why)
}

fn cause(seen: &Seen, cause: &Cause) -> String {
    let mut lines = Vec::new();
    if let Some(Citation(rule)) = cause.rule {
        lines.push(format!("breaks {rule}"));
    } else if seen.standing == Standing::Forbidden {
        let instead = cause.instead.iter().map(|line| line.as_deref().map_or("the end".to_owned(), quoted));
        let instead = instead.collect::<Vec<_>>().join(" or ");
        lines.push(match seen.output.get(cause.possible_lines) {
            Some(line) => format!("line {} cannot be {}", cause.possible_lines + 1, quoted(line)),
            None => format!("its lines are possible, but not this end ({}) after them", seen.end),
        });
        lines.extend((!instead.is_empty()).then(|| format!("possible there: {instead}")));
    }
    if cause.suspects.len() > SUSPECTS_SPELT_OUT {
        let numbers: Vec<_> = cause.suspects.iter().map(|Citation(rule)| rule.number().to_string()).collect();
        lines.push(format!("see rules {}", numbers.join(", ")));
    } else {
        lines.extend(cause.suspects.iter().map(|Citation(rule)| format!("see {rule}")));
    }
    lines.extend((!cause.detail.is_empty()).then(|| cause.detail.clone()));
    lines.join("\n")
}

/// An outcome is written as a list of known failures takes it.
fn row(count: impl fmt::Display, standing: &str, end: impl fmt::Display, output: &[String]) -> String {
    let mut lines: Vec<String> = output.iter().take(LINES_SHOWN).map(|line| quoted(line)).collect();
    if output.len() > LINES_SHOWN {
        lines.push(format!("and {} more", output.len() - LINES_SHOWN));
    }
    format!("  {count:>6} {standing:<9}  {end} [{}]\n", lines.join(", "))
}

fn quoted(line: &str) -> String {
    let shown: String = line.chars().take(LINE_WIDTH).collect();
    let cut = if shown.len() < line.len() { "..." } else { "" };
    printable(&serde_json::Value::from(shown).to_string()) + cut
}

/// Control characters become escapes, so that a file name or a program's output cannot drive a terminal.
fn printable(text: &str) -> String {
    let escape = |c: char| if c.is_control() { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() };
    text.chars().map(escape).collect()
}

fn indented(margin: &str, text: &str) -> String {
    text.lines().map(|line| format!("{margin}{line}\n")).collect()
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn count(findings: &[Finding], verdict: Verdict) -> usize {
    findings.iter().filter(|finding| finding.verdict == verdict).count()
}

/// Text as it may stand in an XML element or a double-quoted attribute.
struct Xml<'a>(&'a str);

impl fmt::Display for Xml<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            // XML 1.0 has no way to write these.
            '\0'..='\x08' | '\x0b'..='\x1f' | '\u{fffe}' | '\u{ffff}' => {
                f.write_char(char::REPLACEMENT_CHARACTER)
            }
            other => f.write_char(other),
        })
    }
}
