//! Events in any order, with clashing ids and wild delays, get a verdict that holds together, and no panic.

use fastrand::Rng;
use rendez_oracle::verify::{Options, verify};

use crate::scale;
use crate::shorthand::expand;

/// The commoner events come more than once. A capital stands for a choice.
const FORMS: &str = "call I T.E K timeout_ns=N priority=I; call I T.E K; wait E O timeout_ns=N; wait e,f O; wait - O; \
    begin I; begin I; begin I; end I; end I; requeue I T.E B; requeue I T.E; return I R; return I R; return I R; \
    give_up; queued I; queued I; blocked; reorder I; create T I; await I; abort T,T; complete";

fn noise(dice: &mut Rng, time: &str) -> String {
    let form = format!("T {} time_ns={time}", dice.choice(FORMS.split(';').collect::<Vec<_>>()).unwrap());
    let choose = |letter: char| {
        let choices: &[&str] = match letter {
            'T' => &["a", "b", "c", "d"],
            'E' => &["e", "f"],
            'I' => &["0", "1", "2"],
            'N' => &["0", "1", "5", "18446744073709551615", "null"],
            'K' => &["simple", "timed", "conditional"],
            'O' => &["", "else", "delay", "terminate"],
            'R' => &["served", "cancelled", "tasking_error", "exception"],
            'B' => &["true", "false"],
            _ => return letter.to_string(),
        };
        dice.choice(choices).unwrap().to_string()
    };
    expand(&form.chars().map(choose).collect::<String>())
}

#[test]
fn a_violation_names_the_last_event_and_only_earlier_causes() {
    for seed in 0..40 * scale() {
        let mut dice = Rng::with_seed(seed);
        let (profile, queuing) =
            (["standard", "strict"][dice.usize(..2)], ["fifo", "priority"][dice.usize(..2)]);
        let mut history = expand(&format!("history profile={profile} queuing={queuing}"));
        for step in 0..200 {
            let time = dice.choice([(step / 4).to_string(), "null".into(), u64::MAX.to_string()]).unwrap();
            let longer = history.clone() + &noise(&mut dice, &time);
            let last = longer.lines().count() as u64;
            match verify(longer.as_bytes(), Options::DEFAULT).map(|verdict| verdict.violation) {
                Ok(None) => history = longer,
                Ok(Some(violation)) => {
                    let are_earlier = violation.causes.iter().all(|cause| cause.line() < last);
                    assert!(violation.event.line() == last && are_earlier, "{longer}{violation}");
                }
                Err(bad) => assert_eq!(bad.line, last, "{longer}{bad}"),
            }
        }
        let over = verify(history.as_bytes(), Options { is_finished: true, ..Options::DEFAULT }).unwrap();
        assert_eq!(over.is_legal(), over.pending_calls == 0, "{history}{over}");
    }
}
