//! Histories in a few words an event, so that a test shows its story and not its JSON.
//!
//! `A call 1 S.Put timed priority=2; S wait Put,Get delay; S begin 1; S end 1; A return 1 served`

use rendez_oracle::verify::{Options, Verdict, verify};
use serde_json::{Value, json};

pub const STRICT: &str = "history profile=strict";

pub fn expand(story: &str) -> String {
    story
        .split(';')
        .map(str::trim)
        .filter(|words| !words.is_empty())
        .map(|words| format!("{}\n", event(words)))
        .collect()
}

pub fn judge(story: &str) -> Verdict {
    verify(expand(story).as_bytes(), Options::DEFAULT).unwrap_or_else(|bad| panic!("{bad}: {story}"))
}

/// The last event breaks this rule, for these causes.
#[track_caller]
pub fn refused(rule: u8, causes: &[u64], story: &str) {
    let violation = judge(story).violation.expect("the fault should be found");
    let found: Vec<u64> = violation.causes.iter().map(|cause| cause.line()).collect();
    let last = story.split(';').count() as u64;
    assert_eq!(
        (violation.event.line(), violation.rule.number(), &found[..]),
        (last, rule, causes),
        "{violation}"
    );
}

#[track_caller]
pub fn legal(story: &str) {
    if let Some(violation) = judge(story).violation {
        panic!("{violation}");
    }
}

/// The checks that a legal history leaves incomplete, and from which line.
#[track_caller]
pub fn gaps(story: &str) -> Vec<(&'static str, u64)> {
    legal(story);
    let checks = judge(story).checks.into_iter().filter(|check| !check.checked);
    checks.filter_map(|check| Some((check.name, check.gap?.line?))).collect()
}

fn event(words: &str) -> Value {
    let (fields, words): (Vec<&str>, Vec<&str>) =
        words.split_whitespace().partition(|word| word.contains('='));
    let list = |names: &str| names.split(',').filter(|name| *name != "-").collect::<Value>();
    let mut json = match words[..] {
        ["history"] => json!({ "event": "history", "version": 1 }),
        _ => json!({ "task": words[0], "event": words[1] }),
    };
    let names: &[&str] = match json["event"].as_str().unwrap() {
        "call" => &["id", "to", "kind"],
        "requeue" => &["id", "to", "with_abort"],
        "wait" => &["open", "or"],
        "abort" => &["victims"],
        "create" => &["parent", "master"],
        "await" => &["master"],
        _ => &["id", "result"],
    };
    let positional = names.iter().copied().zip(words.into_iter().skip(2));
    for (name, word) in positional.chain(fields.iter().map(|field| field.split_once('=').unwrap())) {
        match name {
            "to" => {
                let (task, entry) = word.split_once('.').unwrap();
                (json["to"], json["entry"]) = (task.into(), entry.into());
            }
            "open" | "victims" => json[name] = list(word),
            _ => json[name] = word.parse().unwrap_or_else(|_| word.into()),
        }
    }
    json
}
