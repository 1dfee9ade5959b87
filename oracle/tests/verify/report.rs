//! `--html`, on both commands.

use crate::command::{LEGAL, LOST, rendez, verify};
use crate::shorthand::expand;

const HTML: [&str; 2] = ["--html", "page.html"];
const MARKUP: &str = r#"</td><script>alert('&lt;')</script><img/src="x">"#;

fn page_of(history: &str) -> String {
    verify(history, &HTML).page
}

/// The pieces of `text` that lie between `start` and the next `end`.
fn between<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    text.split(start).skip(1).map(|rest| rest.split(end).next().unwrap()).collect()
}

/// What a reader sees of some HTML.
fn seen(html: &str) -> String {
    let pieces = html.split('<').filter_map(|piece| piece.split_once('>')).map(|(_, text)| text.trim());
    pieces.filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
}

fn rows(page: &str, role: &str) -> Vec<String> {
    between(page, &format!("<tr class=\"{role}\""), "</tr>").into_iter().map(seen).collect()
}

fn lanes(page: &str) -> String {
    seen(between(page, "<th class=\"lanes\"", "</th>")[0])
}

/// Each arrow's kind and heading, and the lanes at its ends.
fn arrows(page: &str) -> Vec<String> {
    let arrows = between(page, "<em class=\"", ";--level").into_iter();
    arrows.map(|it| it.replace("\" style=\"--left:", " ").replace(";--right:", " ")).collect()
}

#[track_caller]
fn assert_inert(page: &str) {
    assert!(page.contains("&lt;script&gt;alert(&#39;&amp;lt;&#39;)&lt;/script&gt;"), "{page}");
    assert!(
        ["<script", "<img", "<link", "url(", "\"x\"", "://"].iter().all(|it| !page.contains(it)),
        "{page}"
    );
}

#[test]
fn a_violation_has_its_lanes_arrows_queues_and_causes() {
    let story = LOST.replace("timed", "timed source=a.py:7") + "; S end 1";
    let page = page_of(&expand(&story));
    assert_eq!(
        (&*lanes(&page), arrows(&page)),
        ("A S", vec!["call east 0 1".into(), "taken east 0 1".into()])
    );
    let causes = [
        "1 call Put A makes timed call 1 to S.Put a.py:7 cause: call 1 is made S.Put A",
        "3 begin S accepts call 1 (Put from A) cause: its body begins",
    ];
    assert_eq!(rows(&page, "cause"), causes);
    assert!(
        rows(&page, "fault")[0]
            .starts_with("4 return A returns from call 1: cancelled rule&nbsp;33 refused:")
    );
    assert_eq!(rows(&page, "unjudged"), ["5 end S ends the body of call 1"]);
}

#[test]
fn a_legal_history_has_its_events_and_what_was_checked() {
    let page = page_of(&expand(LEGAL));
    assert_eq!((rows(&page, "plain").len(), rows(&page, "fault").len()), (5, 0));
    assert_eq!(arrows(&page).last().unwrap(), "reply west 0 1");
    assert_eq!(between(&page, "<section class=\"list\"><h2>", "<"), ["Checked", "Not checked"]);
}

#[test]
fn a_long_history_shows_a_window_and_every_cause() {
    let traffic = |id| {
        let (client, server) = (format!("C{}", id % 30), format!("S{}", id % 2));
        format!(
            "{client} call {id} {server}.E; {server} wait E; {server} begin {id}; {server} end {id}; {client} return {id} served;"
        )
    };
    let traffic: String = (1..=2_000).map(traffic).collect();
    let page = page_of(&expand(&format!("A call 0 S1.F; {traffic} A return 0 served")));
    assert_eq!(lanes(&page), "A C1 C3 C5 C7 C9 C11 C13 C15 C17 C19 S1");
    assert!(rows(&page, "cause")[0].starts_with("1 call F A makes call 0 to S1.F"));
    assert!(rows(&page, "fault")[0].starts_with("10002 return served A"));
    assert!(rows(&page, "plain").iter().all(|row| row.contains("S1.F A")), "the old call is still queued");
    assert!(rows(&page, "plain").len() == 39 && page.len() < 200_000, "{}", page.len());
}

#[test]
fn a_historys_text_stays_text() {
    let history = expand("X call 1 Y.X timed source=X value=X; Y wait X; Y begin 1; X return 1 cancelled");
    let quoted = |text: String| serde_json::to_string(&text).unwrap();
    let history =
        history.replace("\"X\"", &quoted(MARKUP.into())).replace("\"Y\"", &quoted(format!("\"{MARKUP}")));
    assert_inert(&page_of(&history));
}

fn explore(declarations: &str, statements: &str) -> (i32, String) {
    let source = format!(
        "with Ada.Text_IO; use Ada.Text_IO; procedure Main is\n{declarations}\nbegin\n{statements}\nend Main;"
    );
    let run = rendez("main.adb", source, &[&["explore", "main.adb"], &HTML[..]].concat());
    (run.status, run.page)
}

const SERVER: &str = "task S is entry E; entry F; end S; task body S is begin\naccept E;\nend S;";

#[test]
fn a_deadlock_marks_who_waits_for_whom_and_where() {
    let (status, page) = explore(SERVER, "S.F;");
    assert_eq!((status, &*lanes(&page)), (1, "Main S"));
    let stuck = [
        "stuck waits for Main waits for S to accept F main.adb:6 S.F;",
        "stuck S waits for a call of E main.adb:3 accept E;",
    ];
    assert_eq!(rows(&page, "fault"), stuck);
    assert_eq!(arrows(&page), ["call east 0 1", "trouble east 0 1"]);
    assert!(rows(&page, "plain").last().unwrap().ends_with("S.F Main"), "{page}");
}

#[test]
fn a_failure_marks_its_step() {
    for (statement, row) in [("pragma Assert (False);", "assert"), ("raise Program_Error;", "raise")] {
        let (status, page) = explore("", statement);
        let faults = rows(&page, "fault");
        assert!(status == 1 && faults[0].starts_with(&format!("1 {row} Main")), "{faults:?}");
    }
}

#[test]
fn a_program_with_no_fault_shows_a_run_for_each_outcome() {
    let (status, page) =
        explore(SERVER, "select S.E; Put (\"met\"); else Put_Line (\"missed\"); S.E; end select;");
    assert_eq!((status, rows(&page, "fault").len()), (0, 0));
    assert_eq!(between(&page, "<summary><h2>", "<"), ["Finished: “met”", "Finished: “missed”"]);
    let cancels = |run: &&str| run.contains("cancel");
    assert_eq!(
        between(&page, "<details", "</details>").iter().map(cancels).collect::<Vec<_>>(),
        [false, true]
    );
}

#[test]
fn a_program_that_never_ends_shows_how_it_starts() {
    let (status, page) =
        explore(&SERVER.replace("accept E;", "loop accept E; end loop;"), "loop S.E; end loop;");
    assert_eq!((status, between(&page, "<summary><h2>", "<")), (0, vec!["The start of one run"]));
    assert!(page.contains("the program never ends") && arrows(&page).len() > 20, "{page}");
}

#[test]
fn a_long_schedule_shows_its_start_and_its_end() {
    let (status, page) = explore(SERVER, "for N in 1 .. 1000 loop Put (\".\"); end loop; S.F;");
    assert_eq!((status, rows(&page, "plain").len(), rows(&page, "gap").len()), (1, 200, 1));
}

#[test]
fn a_programs_text_stays_text() {
    assert_inert(&explore("", &format!("Put_Line (\"{}\");", MARKUP.replace('"', "\"\""))).1);
}

#[test]
fn the_page_never_replaces_the_program() {
    let run = rendez(
        "main.adb",
        "procedure Main is begin null; end;",
        &["explore", "main.adb", "--html", "main.adb"],
    );
    assert!(run.status == 2 && run.stderr.contains("would overwrite"), "{run:?}");
}
