//! The tie: on the real primitives, each litmus program has exactly the outcomes of the model's strict profile.
//!
//! `RENDEZ_TIE=TEXT` keeps the programs whose names contain TEXT. `docs/litmus.md` says more.

mod faults;
mod methods;
mod search;

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::{env, thread};

use methods::Method;
use rendez::Kernel;
use rendez::loom::{Checker, Loom};
use rendez_oracle::ada;
use rendez_oracle::explore::{Options, explore};
use rendez_oracle::machine::Program;
use rendez_oracle::outcome::Outcome;
use rendez_spec::corpus::{self, Litmus};
use rendez_spec::{Profile, Time};

fn load(litmus: &Litmus) -> Arc<Program> {
    let program = ada::load_text(&format!("{}.adb", litmus.name), litmus.source.as_bytes());
    Arc::new(program.unwrap_or_else(|error| panic!("{error}")))
}

fn strict_outcomes(program: &Program) -> BTreeSet<Outcome> {
    let found = explore(program, &Options::new(Time::Any, Profile::Strict)).unwrap();
    assert!(found.is_complete() && !found.outcomes_truncated, "the model's search was cut off");
    found.outcomes.into_iter().collect()
}

/// The number of executions if the two sets are equal, and otherwise how they differ. `K` runs on loom.
fn tie<K: Kernel>(litmus: &Litmus, method: Method) -> Result<u64, String> {
    let program = load(litmus);
    let allowed = strict_outcomes(&program);
    let seen = match method {
        Method::Exhaustive => search::under_loom::<K>(&program, Checker::new()),
        Method::Bounded(bound) => search::under_loom::<K>(&program, Checker::new().preemption_bound(bound)),
        Method::Shuttle => search::under_shuttle(&program),
    }?;
    let forbidden = seen.outcomes.difference(&allowed).map(|it| format!("forbidden, but seen: {it}"));
    let unseen = allowed.difference(&seen.outcomes).map(|it| format!("allowed, but never seen: {it}"));
    let differences: Vec<String> = forbidden.chain(unseen).collect();
    if differences.is_empty() { Ok(seen.executions) } else { Err(differences.join("; ")) }
}

/// Has `check` look at each program that is wanted, on every core, and fails with all that it finds wrong.
fn check_each(check: impl Fn(&Litmus) -> Result<(), String> + Sync) {
    let wanted = env::var("RENDEZ_TIE").unwrap_or_default();
    let programs: Vec<&Litmus> = corpus::ALL.iter().filter(|it| it.name.contains(&wanted)).collect();
    assert!(!programs.is_empty(), "RENDEZ_TIE is {wanted:?}, which is in no litmus program's name");
    let (next, failures) = (AtomicUsize::new(0), Mutex::new(BTreeSet::new()));
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(litmus) = programs.get(next.fetch_add(1, Relaxed)) {
                    if let Err(why) = check(litmus) {
                        failures.lock().unwrap().insert(format!("FAILED {}: {why}\n", litmus.name));
                    }
                }
            });
        }
    });
    let failures = failures.into_inner().unwrap();
    assert!(failures.is_empty(), "\n{}", String::from_iter(failures));
}

#[test]
fn the_primitives_have_exactly_the_strict_outcomes() {
    check_each(|litmus| {
        let method = methods::of(litmus.name);
        let executions = tie::<Loom>(litmus, method)?;
        println!("{executions:>9} executions  {method:<30}{}", litmus.name);
        Ok(())
    });
}
