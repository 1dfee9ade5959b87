//! Priority queuing.

use rendez::{Priority, Queuing, Task, accept, current_task, scope, select};

use crate::*;

/// Queues calls 0, 1, … of these priorities, in that order. Returns the order in which they are served.
fn served(queuing: Queuing, priorities: &[Priority], meanwhile: impl FnOnce(&[Task]) + Send) -> Vec<u32> {
    let mut order = Vec::new();
    scope(|s| {
        let (master, order) = (s.clone(), &mut order);
        s.with_queuing(queuing).task::<Server>(move |me| {
            let queue = |(n, &priority)| {
                let caller = master.with_priority(priority).spawn(expect(&me.first, n, Ok(n)));
                until_queued(&me.first, n as usize + 1);
                caller
            };
            meanwhile(&(0..).zip(priorities).map(queue).collect::<Vec<_>>());
            priorities.iter().for_each(|_| accept!(me.first(n) { order.push(n); n }));
        });
    });
    order
}

#[test]
fn priorities_order_a_queue_only_under_priority_queuing() {
    assert_eq!(served(Queuing::Fifo, &[1, 5, 3, 5], |_| ()), [0, 1, 2, 3]);
    assert_eq!(served(Queuing::Priority, &[1, 5, 3, 5], |_| ()), [1, 3, 2, 0]);
}

#[test]
fn setting_a_priority_moves_the_call_behind_its_new_equals() {
    assert_eq!(served(Queuing::Priority, &[1, 5, 3], |callers| callers[0].set_priority(5)), [1, 0, 2]);
    assert_eq!(served(Queuing::Priority, &[2, 2], |callers| callers[0].set_priority(2)), [1, 0]);
    assert_eq!(served(Queuing::Fifo, &[2, 2], |callers| callers[0].set_priority(1)), [0, 1]);
}

#[test]
fn a_select_takes_the_most_urgent_call_and_the_first_written_among_equals() {
    for (priorities, expected) in [([1, 2], "second"), ([2, 1], "first"), ([2, 2], "first")] {
        scope(|s| {
            let server = s.with_queuing(Queuing::Priority).task::<Server>(move |me| {
                until(|| me.first.count() + me.second.count() == 2);
                let taken = select! { accept me.first(n) { n } => { "first" } or accept me.second(n) { n } => { "second" } };
                assert_eq!(taken, expected);
            });
            for (entry, priority) in [server.first, server.second].into_iter().zip(priorities) {
                s.with_priority(priority).spawn(move || _ = entry.call(0));
            }
        });
    }
}

#[test]
fn a_call_made_in_a_rendezvous_has_the_priority_of_the_caller_if_that_is_higher() {
    scope(|s| {
        let inner = s.task::<Server>(|me| {
            loop {
                select! { accept me.first(_) as call { let priority = call.priority(); call.reply(priority as u32) } or terminate }
            }
        });
        let outer = s.with_priority(10).task::<Server>(move |me| {
            loop {
                select! { accept me.first(_) { inner.first(0).unwrap() } or terminate }
                assert_eq!(inner.first(0), Ok(10));
            }
        });
        s.with_priority(20).spawn(expect(&outer.first, 0, Ok(20)));
        s.with_priority(5).spawn(expect(&outer.first, 0, Ok(10)));
    });
}

#[test]
fn a_task_starts_with_the_priority_of_its_creator_and_ends_with_none() {
    assert_eq!(current_task().priority(), Some(48));
    let child = || drop(scope(|s| s.spawn(|| assert_eq!(current_task().priority(), Some(7)))));
    assert_eq!(scope(|s| s.with_priority(7).spawn(child)).priority(), None);
}
