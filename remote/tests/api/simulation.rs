//! A thousand callers and a real task, on virtual time, through loss, repeats, delay and partitions that heal.
//!
//! `RENDEZ_SEED` picks another run, and `RENDEZ_SEEDS` that many from there.

use std::collections::BTreeMap;
use std::time::Duration;

use rendez::future::{Async, Tokio, select};
use rendez::{Builder, Queuing};
use rendez_remote::{CallError, bind_timeout, export};
use tokio::time::Instant;

use crate::bank::{ms, sleep};
use crate::network::Network;

const LEASE: Duration = Duration::from_secs(2);
const ROUNDS: u32 = 10;

rendez::task! { type Ledger { entry post(id: u32) -> usize; entry retry(id: u32) -> usize; } }

type Told = Result<usize, CallError<u32>>;

#[derive(Debug, PartialEq)]
struct Run {
    /// The calls whose bodies ended them, in order.
    journal: Vec<u32>,
    /// What each call's caller heard, and when.
    told: BTreeMap<u32, (Told, Duration)>,
}

#[derive(Clone, Copy)]
struct Weather {
    seed: u64,
    callers: u32,
    has_partitions: bool,
}

fn simulate(weather: Weather) -> Run {
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
    runtime.block_on(async {
        let (network, start) = (Network::new(weather.seed), Instant::now());
        {
            let mut wires = network.wires();
            (wires.loss, wires.repetition, wires.delay) = (0.1, 0.1, 1..=20);
        }
        // Under this policy a select leaves nothing to chance.
        let builder = Builder::<Async<Tokio>>::new().with_queuing(Queuing::Priority);
        let (ledger, journal) = builder.task::<Ledger, _>(async move |me| {
            let (mut journal, mut chance) = (Vec::new(), fastrand::Rng::with_seed(!weather.seed));
            loop {
                select! {
                    accept me.retry(id) { journal.push(id); journal.len() }
                    or accept me.post(id) as call {
                        if chance.u8(..4) == 0 {
                            sleep(chance.u64(..4)).await;
                        }
                        match chance.u8(..20) {
                            0 => call.requeue(&me.retry, id),
                            1 => call.requeue_with_abort(&me.retry, id),
                            _ => { journal.push(id); call.reply(journal.len()) }
                        }
                    }
                    or terminate => { return journal }
                }
            }
        });
        let export =
            export("ledger", &ledger).entry(|it| &it.post).with_lease(LEASE).start(&network).await.unwrap();
        drop(ledger);

        let storm = tokio::spawn(storm(network.clone(), weather));
        let callers = (1..=weather.callers)
            .map(|it| tokio::spawn(caller(network.machine(it as usize), it, weather, start)));
        let mut told = BTreeMap::new();
        for caller in Vec::from_iter(callers) {
            told.extend(caller.await.unwrap());
        }
        storm.await.unwrap();
        // Copies that are still on their way get their chance to do harm.
        sleep(20_000).await;
        export.close().await;
        Run { journal: journal.await.unwrap(), told }
    })
}

/// Cuts machines off, one way or both, for less than a lease or for more. The task's own is machine 0.
async fn storm(network: Network, weather: Weather) {
    let mut chance = fastrand::Rng::with_seed(weather.seed + 1);
    for round in (0..4).filter(|_| weather.has_partitions) {
        sleep(chance.u64(200..900)).await;
        for machine in 1..=weather.callers as usize {
            match chance.u8(..8) {
                0 => network.cut(machine),
                1 => _ = network.wires().deaf.insert(machine),
                2 => _ = network.wires().mute.insert(machine),
                _ => {}
            }
        }
        if round == 2 {
            network.cut(0);
        }
        sleep(if round == 0 { 700 } else { chance.u64(2100..3000) }).await;
        network.heal();
    }
}

async fn caller(
    network: Network,
    number: u32,
    weather: Weather,
    start: Instant,
) -> Vec<(u32, (Told, Duration))> {
    let mut chance = fastrand::Rng::with_seed(weather.seed << 20 | u64::from(number));
    let ledger = bind_timeout::<Ledger>(&network, "ledger", 100 * LEASE).await.unwrap();
    let (post, mut told) = (ledger.entry(|it| &it.post).unwrap(), Vec::new());
    for id in number * 100..number * 100 + ROUNDS {
        sleep(chance.u64(..1500)).await;
        let result = match chance.u8(..4) {
            0 => post.call(id).await,
            1 => post.try_call(id).await,
            2 => post.call_timeout(id, ms(chance.u64(..30))).await,
            _ => {
                let mut call = post.call(id);
                match tokio::time::timeout(ms(chance.u64(..30)), &mut call).await {
                    Ok(result) => result,
                    Err(_) => call.withdraw().await,
                }
            }
        };
        told.push((id, (result, start.elapsed())));
    }
    // Once the network has healed, every binding works again.
    tokio::time::sleep_until(start + 9 * LEASE).await;
    let id = number * 100 + ROUNDS;
    told.push((id, (Ok(post.call(id).await.unwrap()), start.elapsed())));
    told
}

/// Counts each kind of ending, or names the first call whose ending is untrue.
fn audit(run: &Run) -> Result<BTreeMap<&'static str, usize>, String> {
    let mut places = BTreeMap::<u32, Vec<usize>>::new();
    run.journal.iter().zip(1..).for_each(|(id, place)| places.entry(*id).or_default().push(place));
    let mut counts = BTreeMap::new();
    for (id, (told, _)) in &run.told {
        let kind = match (told, &places.remove(id).unwrap_or_default()[..]) {
            (Ok(place), [only]) if place == only => "served",
            (Err(CallError::Cancelled(back)), []) if back == id => "cancelled",
            (Err(CallError::NotSent(back, _)), []) if back == id => "not sent",
            (Err(CallError::Unknown), []) => "unknown, and did not run",
            (Err(CallError::Unknown), [_]) => "unknown, and ran",
            (told, places) => return Err(format!("call {id} was told {told:?}, and ran at {places:?}")),
        };
        *counts.entry(kind).or_default() += 1;
    }
    if places.is_empty() { Ok(counts) } else { Err(format!("nobody made {places:?}")) }
}

#[test]
fn a_thousand_callers_are_told_the_truth_through_partitions() {
    let setting = |name: &str| std::env::var(name).map_or(1, |it| it.parse::<u64>().expect(name));
    for seed in (setting("RENDEZ_SEED")..).take(setting("RENDEZ_SEEDS") as usize) {
        let counts = audit(&simulate(Weather { seed, callers: 1000, has_partitions: true }));
        println!("seed {seed}: {counts:?}");
        assert_eq!(counts.unwrap().len(), 5, "every ending is met");
    }
}

#[test]
fn loss_alone_leaves_no_call_unknown() {
    let counts = audit(&simulate(Weather { seed: 2, callers: 200, has_partitions: false })).unwrap();
    assert_eq!(Vec::from_iter(counts.into_keys()), ["cancelled", "served"]);
}

#[test]
fn a_seed_gives_one_run() {
    let run = |seed: u64| simulate(Weather { seed, callers: 40, has_partitions: true });
    assert_eq!(run(3), run(3));
    assert_ne!(run(3), run(4));
}

#[test]
fn the_audit_catches_each_untruth() {
    let run =
        |journal: &[u32], told: Told| Run { journal: journal.into(), told: [(7, (told, ms(0)))].into() };
    assert!(audit(&run(&[7], Ok(1))).is_ok());
    assert!(audit(&run(&[], Ok(1))).is_err());
    assert!(audit(&run(&[7], Ok(2))).is_err());
    assert!(audit(&run(&[7], Err(CallError::Cancelled(7)))).is_err());
    assert!(audit(&run(&[7, 7], Err(CallError::Unknown))).is_err());
    assert!(audit(&run(&[7, 8], Ok(1))).is_err());
}
