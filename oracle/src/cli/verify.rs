//! `rendez verify`: judges a recorded history.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use rendez_spec::{Profile, Queuing};
use serde_json::{Value, json};

use super::{Error, Status, options, print};
use crate::report::Window;
use crate::verify::{self, Citation, Options, Remark, Source, Verdict};

/// Judge a recorded history: name the first event that no legal run explains
#[derive(clap::Args)]
#[command(after_help = "\
A history is JSON Lines, as docs/histories.md defines:
  {\"task\":\"A\",\"event\":\"call\",\"id\":1,\"to\":\"S\",\"entry\":\"Put\",\"kind\":\"timed\"}
  {\"task\":\"S\",\"event\":\"wait\",\"open\":[\"Put\"]}
  {\"task\":\"S\",\"event\":\"begin\",\"id\":1}
  {\"task\":\"S\",\"event\":\"end\",\"id\":1}
  {\"task\":\"A\",\"event\":\"return\",\"id\":1,\"result\":\"served\"}

Examples:
  rendez verify history.jsonl
  rendez verify history.jsonl --finished
  rendez verify history.jsonl --profile strict --html report.html
  python3 recorder.py | rendez verify - --json")]
pub struct Args {
    /// The history, or - for standard input
    history: PathBuf,
    /// How much of the manual's freedom is allowed [default: the history's own, or else standard]
    #[arg(long, value_enum)]
    profile: Option<options::Profile>,
    /// The run is over, so a caller that is left waiting is a violation
    #[arg(long)]
    finished: bool,
    /// Print the verdict as JSON
    #[arg(long)]
    json: bool,
    /// Also draw the events around the verdict, as one self-contained page
    #[arg(long, value_name = "OUT")]
    html: Option<PathBuf>,
    /// Stop once the history has named more tasks than this
    #[arg(long, value_name = "N", default_value_t = Options::DEFAULT.max_tasks)]
    max_tasks: usize,
}

const BUFFER_BYTES: usize = 1 << 16;

pub fn run(args: Args) -> Result<Status, Error> {
    let (name, input) = open(&args.history)?;
    if let Some(page) = &args.html {
        crate::report::refuse_to_overwrite(page, [&args.history]).map_err(Error::new)?;
    }
    let options = Options {
        profile: args.profile.map(Profile::from),
        max_tasks: args.max_tasks,
        is_finished: args.finished,
    };
    let mut window = args.html.as_ref().map(|_| Window::default());
    let source =
        if args.history != Path::new("-") && args.history.is_file() { Source::File } else { Source::Pipe };
    let input = BufReader::with_capacity(BUFFER_BYTES, input);
    let verdict = verify::verify_watching(input, source, options, |mark| {
        window.iter_mut().for_each(|it| it.push(mark))
    })
    .map_err(|bad| Error::new(format!("{name}: {bad}")))?;
    print(&if args.json { format!("{:#}\n", to_json(&verdict)) } else { verdict.to_string() })?;
    if let (Some(page), Some(window)) = (&args.html, window) {
        let title = format!("rendez verify {}", args.history.display());
        window.report(title, &verdict).save(page).map_err(Error::new)?;
    }
    Ok(match verdict {
        Verdict { violation: Some(_), .. } => Status::Wrong,
        Verdict { cut_off: Some(_), .. } => Status::CutOff,
        _ => Status::Fine,
    })
}

fn open(path: &Path) -> Result<(String, Box<dyn Read>), Error> {
    if path == "-" {
        return Ok(("standard input".into(), Box::new(io::stdin())));
    }
    let name = path.display().to_string();
    if path.is_dir() {
        return Err(Error::new(format!("{name} is a directory; name one history in it")));
    }
    let file = File::open(path).map_err(|error| Error::new(format!("cannot read {name}: {error}")))?;
    Ok((name, Box::new(file)))
}

fn to_json(verdict: &Verdict) -> Value {
    let cite = |it: &Citation| json!({ "line": it.line(), "text": it.text(), "message": it.note });
    let remark = |it: &Remark| json!({ "kind": it.kind, "line": it.line, "message": it.message });
    let violation = verdict.violation.as_ref().map(|violation| {
        let mut json = cite(&violation.event);
        json["rule"] = violation.rule.number().into();
        json["clause"] = violation.rule.clause().into();
        json["summary"] = violation.rule.summary().into();
        json["causes"] = violation.causes.iter().map(cite).collect();
        json
    });
    let checks = verdict.checks.iter().map(|it| {
        let rules: Value = it.rules.iter().map(|rule| rule.number()).collect();
        let mut json =
            json!({ "name": it.name, "summary": it.summary, "rules": rules, "checked": it.checked, "needs": it.needs });
        if let Some(gap) = &it.gap {
            json["gap"] = remark(gap);
        }
        json
    });
    json!({
        "version": 1,
        "legal": verdict.is_legal(),
        "limit": verdict.cut_off.map(|_| "tasks"),
        "profile": if verdict.profile == Profile::Strict { "strict" } else { "standard" },
        "queuing": if verdict.queuing == Queuing::Priority { "priority" } else { "fifo" },
        "events": verdict.events,
        "tasks": verdict.tasks,
        "pending_calls": verdict.pending_calls,
        "checks": checks.collect::<Value>(),
        "violation": violation,
        "finished": verdict.is_finished,
        "waiting": verdict.waiting.iter().map(remark).collect::<Value>(),
        "warnings": verdict.warnings.iter().map(remark).collect::<Value>(),
    })
}
