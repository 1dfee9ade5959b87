//! A report as HTML.

use std::fmt::{self, Display, Formatter, Write};

use super::{Arrow, ArrowKind, Phase, Queue, Report, Role, Step, Tone, Trace};
use crate::verify::event::shorten;

const STYLE: &str = include_str!("page.css");
/// Even text that escaped its escaping could neither run nor fetch anything.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

const LONGEST_TEXT: usize = 2000;
/// How many rows are seen without scrolling, or about.
const FIRST_SCREEN: usize = 12;
const MOST_QUEUES: usize = 6;
const MOST_CALLERS: usize = 10;
const MOST_NAMES_IN_FULL: usize = 3;
/// Neighbouring lanes lie far apart on the colour wheel, and none is the red of a fault.
const HUES: [u16; 12] = [255, 155, 310, 70, 205, 345, 120, 280, 180, 50, 230, 100];

/// Shows a string as text, in an element or in a quoted attribute.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        shorten(self.0, LONGEST_TEXT).chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            '\n' | '\t' => f.write_char(character),
            _ if character.is_control() => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(character),
        })
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let title = Text(&self.title);
        writeln!(f, "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
        writeln!(f, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
        writeln!(f, "<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">")?;
        writeln!(f, "<title>{title}</title>\n<style>\n{STYLE}</style>")?;
        writeln!(
            f,
            "<header class=\"{}\"><code>{title}</code><h1>{}</h1>",
            self.tone.class(),
            Text(&self.verdict)
        )?;
        self.details.iter().try_for_each(|detail| writeln!(f, "<p>{}</p>", Text(detail)))?;
        writeln!(f, "</header>")?;
        for (index, trace) in self.traces.iter().enumerate() {
            trace.draw(index, f)?;
        }
        if !self.traces.is_empty() {
            let mut queues = self.traces.iter().flat_map(|trace| &trace.steps).flat_map(|step| &step.queues);
            legend(queues.any(|queue| queue.callers.iter().any(|&(_, has_arrived)| !has_arrived)), f)?;
        }
        for (title, items) in self.lists.iter().filter(|(_, items)| !items.is_empty()) {
            writeln!(f, "<section class=\"list\"><h2>{}</h2><ul>", Text(title))?;
            items.iter().try_for_each(|item| writeln!(f, "<li>{}</li>", Text(item)))?;
            writeln!(f, "</ul></section>")?;
        }
        writeln!(f, "</html>")
    }
}

fn legend(has_unsure_calls: bool, f: &mut Formatter<'_>) -> fmt::Result {
    let keys = [
        ("running", "running"),
        ("blocked", "waiting"),
        ("serving", "in an accept body"),
        ("call", "call"),
        ("taken", "accepted"),
        ("reply", "reply"),
        ("trouble", "exception, abort or endless wait"),
    ];
    write!(f, "<p class=\"legend\">")?;
    keys.iter()
        .try_for_each(|(class, meaning)| write!(f, "<span><i class=\"{class}\"></i>{meaning}</span>"))?;
    if has_unsure_calls {
        write!(f, "<span class=\"queues\"><b class=\"unsure\">task</b>not known to have arrived</span>")?;
    }
    writeln!(f, "</p>")
}

impl Trace {
    /// Faults are shown at once, and so is the first trace. The rest open on a click.
    fn draw(&self, index: usize, f: &mut Formatter<'_>) -> fmt::Result {
        let open = if index == 0 || self.tone == Tone::Wrong { " open" } else { "" };
        let lanes = self.tasks.len();
        let words = self.tasks.iter().flat_map(|name| name.split([' ', '_']));
        let letters = words.map(|word| word.chars().count()).max().unwrap_or(0);
        let style = format!("--lanes:{lanes};--letters:{letters}");
        writeln!(f, "<details class=\"trace {}\" style=\"{style}\"{open}>", self.tone.class())?;
        write!(f, "<summary><h2>{}</h2> <span>{}</span>", Text(&self.title), Text(&self.note))?;
        let fault = self.steps.iter().position(|step| matches!(step.role, Role::Fault(_)));
        if fault > Some(FIRST_SCREEN) {
            write!(f, " <a href=\"#fault-{index}\">go to the fault</a>")?;
        }
        writeln!(f, "</summary>\n<table><thead><tr><th>{}</th><th class=\"lanes\"><div>", self.unit)?;
        for (lane, name) in self.tasks.iter().map(|name| Text(name)).enumerate() {
            let breakable = name.to_string().replace('_', "_<wbr>");
            write!(f, "<b style=\"--hue:{}\" title=\"{name}\">{breakable}</b>", hue(lane))?;
        }
        writeln!(f, "</div></th><th>What happens</th><th>Queues afterwards</th></tr></thead><tbody>")?;
        let chips = self.chips();
        let mut before = &Step::default();
        for (position, step) in self.steps.iter().enumerate() {
            if step.omitted > 0 {
                let omitted = step.omitted;
                writeln!(f, "<tr class=\"gap\"><td>⋮</td><td colspan=\"3\">{omitted} not shown</td></tr>")?;
                before = step;
            }
            write!(f, "<tr class=\"{}\"", step.role.class())?;
            if fault == Some(position) {
                write!(f, " id=\"fault-{index}\"")?;
            }
            let number = step.number.map(|it| it.to_string()).unwrap_or_default();
            write!(f, "><td title=\"{}\">{number}</td>", Text(&step.record))?;
            self.draw_lanes(step, &before.phases, f)?;
            self.draw_words(step, f)?;
            self.draw_queues(&step.queues, &before.queues, &chips, f)?;
            writeln!(f, "</tr>")?;
            before = step;
        }
        writeln!(f, "</tbody></table></details>")
    }

    fn draw_lanes(&self, step: &Step, before: &[Phase], f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "<td class=\"lanes\"><div>")?;
        for lane in 0..self.tasks.len() {
            let phase = |phases: &[Phase]| phases.get(lane).copied().unwrap_or_default().class();
            let (above, below) = (phase(before), phase(&step.phases));
            write!(
                f,
                "<span style=\"--hue:{}\"><i class=\"{above}\"></i><i class=\"{below}\"></i>",
                hue(lane)
            )?;
            if step.task == Some(lane) {
                write!(f, "<b>{}</b>", Text(&step.tag))?;
            }
            write!(f, "</span>")?;
        }
        for (level, arrow) in step.arrows.iter().enumerate() {
            arrow.draw(level, step.task, f)?;
        }
        // Lanes are drawn over the cell, so this is what makes a row as tall as its arrows.
        write!(f, "</div><p style=\"--level:{}\"></p></td>", step.arrows.len().saturating_sub(1))
    }

    fn draw_words(&self, step: &Step, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "<td class=\"words\"><div><p>")?;
        if let Some((lane, name)) = step.task.and_then(|lane| Some((lane, self.tasks.get(lane)?))) {
            write!(f, "<b style=\"--hue:{}\">{}</b> ", hue(lane), Text(name))?;
        }
        write!(f, "{}", Text(&step.words))?;
        if let Some(rule) = step.rule {
            write!(f, " <abbr title=\"{}\">rule&nbsp;{}</abbr>", Text(&rule.to_string()), rule.number())?;
        }
        write!(f, "</p>")?;
        if let Some((place, text)) = &step.source {
            write!(f, "<code title=\"{0} {1}\"><span>{0}</span> {1}</code>", Text(place), Text(text))?;
        }
        if let Role::Cause(note) | Role::Fault(note) = &step.role
            && !note.is_empty()
        {
            write!(f, "<strong>{}</strong>", Text(note))?;
        }
        write!(f, "</div></td>")
    }

    /// What stands for each lane's task in a queue. Where queues are long, that is `P3` for `Producer 3`.
    fn chips(&self) -> Vec<String> {
        let callers = |step: &Step| step.queues.iter().map(|queue| queue.callers.len()).sum::<usize>();
        let is_crowded = self.steps.iter().any(|step| callers(step) > MOST_NAMES_IN_FULL);
        let monogram = |name: &str| -> String {
            name.chars().take(1).chain(name.chars().skip(1).filter(char::is_ascii_digit)).collect()
        };
        let is_clear = |name: &str| {
            let namesakes = self.tasks.iter().filter(|other| monogram(other) == monogram(name));
            name.contains(char::is_numeric) && namesakes.count() == 1
        };
        self.tasks
            .iter()
            .map(|name| if is_crowded && is_clear(name) { monogram(name) } else { name.clone() })
            .collect()
    }

    /// A queue that the step leaves as it was `before` is drawn faintly.
    fn draw_queues(
        &self,
        queues: &[Queue],
        before: &[Queue],
        chips: &[String],
        f: &mut Formatter<'_>,
    ) -> fmt::Result {
        write!(f, "<td class=\"queues\">")?;
        for queue in queues.iter().take(MOST_QUEUES) {
            let class = if before.contains(queue) { "same" } else { "changed" };
            write!(f, "<p class=\"{class}\"><span>{}</span>", Text(&queue.name))?;
            for (caller, has_arrived) in queue.callers.iter().take(MOST_CALLERS) {
                let (style, chip) = match self.tasks.iter().position(|task| task == caller) {
                    Some(lane) => (format!("--hue:{}", hue(lane)), &chips[lane]),
                    None => ("--chroma:0".to_owned(), caller),
                };
                let class = if *has_arrived { "sure" } else { "unsure" };
                write!(
                    f,
                    " <b class=\"{class}\" style=\"{style}\" title=\"{}\">{}</b>",
                    Text(caller),
                    Text(chip)
                )?;
            }
            if let more @ 1.. = queue.callers.len().saturating_sub(MOST_CALLERS) {
                write!(f, " +{more}")?;
            }
            write!(f, "</p>")?;
        }
        if let more @ 1.. = queues.len().saturating_sub(MOST_QUEUES) {
            write!(f, "<p>and {more} more</p>")?;
        }
        write!(f, "</td>")
    }
}

impl Arrow {
    fn draw(&self, level: usize, actor: Option<usize>, f: &mut Formatter<'_>) -> fmt::Result {
        if self.from == self.to {
            return Ok(());
        }
        let kind = match self.kind {
            ArrowKind::Call => "call",
            ArrowKind::Taken => "taken",
            ArrowKind::Reply => "reply",
            ArrowKind::Trouble => "trouble",
        };
        let (left, right) = (self.from.min(self.to), self.from.max(self.to));
        let heading = if self.to == right { "east" } else { "west" };
        // The first arrow is level with the step's tag, and must stop short of it.
        let tagged = |lane| u8::from(level == 0 && actor == Some(lane));
        write!(
            f,
            "<em class=\"{kind} {heading}\" style=\"--left:{left};--right:{right};--level:{level};\
             --left-tag:{};--right-tag:{}\"><small>{}</small></em>",
            tagged(left),
            tagged(right),
            Text(&self.label)
        )
    }
}

fn hue(lane: usize) -> u16 {
    HUES[lane % HUES.len()]
}

impl Tone {
    fn class(self) -> &'static str {
        match self {
            Self::Fine => "fine",
            Self::Wrong => "wrong",
            Self::Doubtful => "doubtful",
        }
    }
}

impl Role {
    fn class(&self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Cause(_) => "cause",
            Self::Fault(_) => "fault",
            Self::Unjudged => "unjudged",
        }
    }
}

impl Phase {
    fn class(self) -> &'static str {
        match self {
            Self::Absent => "absent",
            Self::Running => "running",
            Self::Blocked => "blocked",
            Self::Serving => "serving",
        }
    }
}
