//! What the recorder writes. That `rendez verify` accepts it is tested in `model-tests`.

use rendez::{History, current_task, scope};

use crate::*;

/// The task and the event of each line after the header.
fn events(history: &History) -> Vec<String> {
    let line = |line: &str| line.split('"').skip(3).step_by(4).take(2).collect::<Vec<_>>().join(": ");
    history.to_string().lines().skip(1).map(line).collect()
}

#[test]
fn the_calls_of_a_victim_s_destructors_come_after_its_completion_under_another_name() {
    let history = History::new();
    scope(|s| {
        let s = s.with_history(&history);
        let server = s.task::<Server>(counting);
        s.spawn(move || {
            let _last = OnDrop(|| assert_eq!(server.first(1), Ok(2)));
            current_task().abort();
        });
    });
    let events: Vec<_> = events(&history).into_iter().filter(|it| it.starts_with("task")).collect();
    assert_eq!(events[..3], ["task: create", "task: abort", "task: complete"]);
    assert_eq!(events[3..], ["call", "queued", "return"].map(|event| format!("task (finalizing): {event}")));
}
