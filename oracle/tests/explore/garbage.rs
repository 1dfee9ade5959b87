//! Objects that no task can reach are left out of a state, and that changes nothing else.

use std::sync::Arc;

use rendez_oracle::explore::{FindingKind, Limit, Options, explore};
use rendez_oracle::machine::{MAX_CELLS, StuckKind};
use rendez_oracle::run;
use rendez_spec::{Profile, Time};

use crate::every_access::{main_with, read, verdict};

const NODES: &str = "type Node; type Link is access Node; type Node is record Next : Link; end record;
    task Sink is entry Take (L : in out Link); end Sink;
    task body Sink is Kept : Link; begin
       loop select accept Take (L : in out Link) do Kept := L; L := new Node; end Take; or terminate; end select; end loop;
    end Sink;
    procedure Free is new Ada.Unchecked_Deallocation (Node, Link);
    Head : Link;";

#[test]
fn a_loop_that_allocates_for_ever_has_few_states() {
    for round in [
        "Head := new Node; delay 1.0;",
        "Head := new Node; delay 1.0; Free (Head);",
        "Head := new Node; Head.Next := Head; Sink.Take (Head);",
    ] {
        let program = read(&main_with(NODES, &format!("loop {round} end loop;")));
        let mut options = Options::new(Time::Any, Profile::Standard);
        options.limits.states = 500;
        let found = explore(&program, &options).unwrap();
        assert_eq!((found.cut_off, found.findings[0].kind), (None, FindingKind::Endless), "{round}");
        assert_eq!(
            explore(&program, &Options { collect: false, ..options }).unwrap().cut_off,
            Some(Limit::States)
        );
    }
}

#[test]
fn collecting_changes_no_verdict() {
    let options = Options::new(Time::Any, Profile::Standard);
    for source in (0..100).map(crate::aliases::program) {
        let program = read(&source);
        assert_eq!(
            verdict(&program, &options).0,
            verdict(&program, &Options { collect: false, ..options }).0,
            "{source}"
        );
    }
}

#[test]
fn a_run_may_drop_more_objects_than_it_may_keep() {
    let rounds = MAX_CELLS / 100 + 10;
    let statements = format!(
        "for Round in 1 .. {rounds} loop
            for I in 1 .. 100 loop Head := new Node'(Next => Head); end loop;
            Sink.Take (Head);
            pragma Assert (Head.Next = null);
         end loop;
         Put (\"done\");"
    );
    let run = run::on_threads(
        &Arc::new(read(&main_with(NODES, &statements))),
        Time::Ideal,
        run::Options::default(),
    );
    assert_eq!(run.unwrap().outcome.output, ["done"]);
}

#[test]
fn a_loop_without_a_pause_may_free_more_objects_than_it_may_keep() {
    let repeat = |body: &str| {
        let program = read(&main_with(NODES, &format!("for I in 0 .. {MAX_CELLS} loop {body} end loop;")));
        explore(&program, &Options::new(Time::Any, Profile::Standard)).err().map(|stuck| stuck.kind)
    };
    assert_eq!(repeat("Head := new Node; Free (Head);"), None);
    assert_eq!(repeat("Head := new Node;"), Some(StuckKind::TooMuchMemory));
}
