//! The cases on rendez, through its public API. Every server is a select with a terminate alternative.

use rendez::{Owner, scope, select, task};

use crate::trial::{Case, Figures, Length, Shape, TIMEOUT, measure};

task! {
    pub type Server {
        pub entry next[4](n: u64) -> u64;
    }
}

fn serve_one(me: Server<Owner>) {
    loop {
        select! {
            accept me.next[0](n) { n + 1 }
            or terminate
        }
    }
}

fn serve_four(me: Server<Owner>) {
    loop {
        select! {
            accept me.next[0](n) { n + 1 }
            or accept me.next[1](n) { n + 1 }
            or accept me.next[2](n) { n + 1 }
            or accept me.next[3](n) { n + 1 }
            or terminate
        }
    }
}

pub fn run(Case { callers, shape, .. }: Case, length: Length) -> Figures {
    scope(|s| {
        let server = &s.task::<Server>(if shape == Shape::Select { serve_four } else { serve_one });
        measure(
            length,
            (0..callers).map(|caller| {
                move |n| match shape {
                    Shape::Simple => server.next(0, n).unwrap(),
                    Shape::Select => server.next(caller, n).unwrap(),
                    Shape::Timed => server.next[0].call_timeout(n, TIMEOUT).unwrap(),
                }
            }),
        )
    })
}
