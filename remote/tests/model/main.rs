mod contract;
mod scenario;
mod shared;
mod spec;
mod task;
mod world;
use scenario::{Kind::*, *};
use task::Statement::*;
#[test]
fn probe() {
    let e = std::env::var("S").unwrap();
    let has = |c| e.contains(c);
    let callers = std::env::var("C")
        .unwrap()
        .split(',')
        .map(|s| {
            s.chars()
                .map(|c| match c {
                    's' => Simple,
                    'c' => Conditional,
                    't' => Timed,
                    _ => Withdrawn,
                })
                .collect()
        })
        .collect();
    let s = Scenario {
        callers,
        body: vec![Accept; if has('2') { 2 } else { 1 }],
        starts_bound: has('b'),
        renews: has('r'),
        leases_end: has('l'),
        host_restarts: has('H') as u8,
        caller_restarts: has('C') as u8,
        host_closes: has('x'),
        is_cramped: has('k'),
        spare_sessions: has('+') as u64,
        takes_the_long_way: has('L'),
        planted: None,
    };
    let t = std::time::Instant::now();
    let r = contract::search(&s).unwrap();
    println!("RES {} {} {:?} {:?}", r.states, r.facts.len(), t.elapsed(), r.endings);
}
