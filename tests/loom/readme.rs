//! The README's failure is printed by this very test.

use std::time::Duration;

use rendez::loom::{Loom, model};
use rendez::{Tasking, accept, task};

task! { type Till { entry pay(cents: u32); } }

fn pay_in_time() {
    Loom::scope(|s| {
        let till = s.task::<Till>(|me| accept!(me.pay(_)));
        let _ = till.pay.call_timeout(5, Duration::from_secs(1));
    })
}

#[test]
fn stranded() {
    let output = crate::printed(|| model(pay_in_time));
    // The path of the test program differs from one build to the next.
    let report = &output[output.find("rendez::loom").unwrap()..output.find("/deps/").unwrap()];
    let (report, _) = report.rsplit_once(' ').unwrap();
    assert!(include_str!("../../README.md").contains(report), "{report}");
    assert!(report.lines().count() <= 15);
}
