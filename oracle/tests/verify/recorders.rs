//! The two recorders of `examples/`. Their verdicts are the same under any schedule.

use std::process::Command;

use rendez_oracle::verify::{Options, verify};

#[allow(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/crossbeam_recorder.rs"]
mod crossbeam_recorder;

#[test]
fn the_rendezvous_in_python_is_legal() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/python_recorder.py");
    let output = Command::new("python3").arg(script).output().expect("this test needs python3");
    assert_eq!((output.status.code(), &*String::from_utf8_lossy(&output.stderr)), (Some(0), ""));
    let verdict = verify(&output.stdout[..], Options { is_finished: true, ..Options::DEFAULT }).unwrap();
    assert!(verdict.is_legal() && verdict.warnings.is_empty(), "{verdict}");
    assert!(verdict.events > 1_000 && verdict.tasks == 5 && verdict.pending_calls == 0, "{verdict}");
    for name in ["rendezvous", "queue_order", "conditional_calls", "timeouts"] {
        assert!(verdict.checks.iter().any(|check| check.name == name && check.checked), "{verdict}");
    }
}

#[test]
fn the_channel_and_reply_lose_a_rendezvous() {
    let verdict = verify(crossbeam_recorder::record().as_bytes(), Options::DEFAULT).unwrap();
    let violation = verdict.violation.expect("the fault should be found");
    // Either of `begin` and `return` may be recorded second, and that one is refused.
    assert!(matches!(violation.rule.number(), 33 | 34), "{violation}");
    assert!(violation.event.note.ends_with("the rendezvous is lost"), "{violation}");
    assert!(violation.event.text().contains(r#""id":2"#), "{violation}");
}
