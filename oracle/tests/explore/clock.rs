//! The clock starts with the program, whenever it is first looked at.

use rendez_oracle::explore::{Options, explore};
use rendez_spec::{Profile, Time};

use crate::every_access::{main_with, read, verdict};

const SHOW_SECONDS: &str = "Put (Duration'Image (Seconds (Clock)));";

fn outputs(declarations: &str, statements: &str) -> Vec<String> {
    verdict(&read(&main_with(declarations, statements)), &Options::new(Time::Ideal, Profile::Standard))
        .0
        .outputs()
}

#[test]
fn time_that_passes_before_the_first_reading_counts() {
    let sleeper = format!("task Sleeper; task body Sleeper is begin delay 2.0; {SHOW_SECONDS} end Sleeper;");
    assert_eq!(outputs(&sleeper, "null;"), [" 2.000000000"]);
    let deaf = "task Deaf is entry E; end Deaf; task body Deaf is begin delay 9.0; end Deaf;";
    assert_eq!(
        outputs(deaf, &format!("select Deaf.E; or delay 3.0; end select; {SHOW_SECONDS}")),
        [" 3.000000000"]
    );
}

#[test]
fn time_that_passes_before_the_first_date_counts() {
    let other = "task Other; task body Other is begin delay 4.0; Put (\"4\"); end Other;";
    assert_eq!(outputs(other, "delay 2.0; delay until Time_Of (2000, 1, 1, 3.0); Put (\"3\");"), ["34"]);
}

#[test]
fn a_reading_that_is_never_reached_is_not_said_to_be_sampled() {
    let sampled = |wanted: &str| {
        let source = main_with(
            &format!("Wanted : Boolean := {wanted};"),
            &format!("if Wanted then {SHOW_SECONDS} end if;"),
        );
        explore(&read(&source), &Options::new(Time::Any, Profile::Standard)).unwrap().clock_sampled
    };
    assert_eq!((sampled("False"), sampled("True")), (false, true));
}
