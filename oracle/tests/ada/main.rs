//! The Ada reader: what programs mean, what is refused, and how files may be encoded.

mod files;
mod layers;
mod library;
mod meaning;
mod refusals;

use rendez_oracle::ada::load_text;
use rendez_oracle::explore::{End, Exploration, Options, explore};
use rendez_oracle::machine::{Program, Stuck};
use rendez_spec::{Profile, Time};

/// A main procedure on three lines: its context, its declarations, and its statements.
fn main_with(declarations: &str, statements: &str) -> String {
    format!(
        "with Ada.Text_IO; use Ada.Text_IO;\nprocedure Main is {declarations}\nbegin {statements} end Main;\n"
    )
}

fn read(text: &str) -> Program {
    load_text("main.adb", text.as_bytes()).unwrap_or_else(|diagnostic| panic!("{diagnostic}"))
}

fn search(program: &Program) -> Result<Exploration, Stuck> {
    explore(program, &Options::new(Time::Any, Profile::Standard))
}

/// What the program prints in each of its outcomes, all of which must finish.
fn outputs(program: &Program) -> Vec<String> {
    let found = search(program).unwrap_or_else(|stuck| panic!("{stuck}"));
    assert!(found.is_complete());
    assert!(found.outcomes.iter().all(|outcome| outcome.end == End::Finished), "{:?}", found.outcomes);
    found.outcomes.iter().map(|outcome| outcome.output.join("\n")).collect()
}
