//! Real processes and a real `nats-server`, which the tests start on loopback. They are ignored unless asked for:
//!
//!     cargo test -p rendez-remote --test nats -- --ignored --nocapture

mod assumptions;
mod books;
mod faults;
mod process;
mod roles;
mod server;
mod soak;
mod stage;

use libtest_mimic::{Arguments, Trial};

macro_rules! trials {
    ($($module:ident::$test:ident),* $(,)?) => {
        vec![$(Trial::test(concat!(stringify!($module), "::", stringify!($test)), || {
            $module::$test();
            Ok(())
        })),*]
    };
}

fn main() {
    if let Some(arguments) = process::role() {
        return roles::play(&arguments);
    }
    let with_server = trials![
        soak::the_books_are_exact_after_100_000_transfers_under_faults,
        faults::a_reply_outlasts_a_server_that_is_killed_or_paused,
        faults::a_task_that_is_killed_in_a_body_leaves_the_call_unknown_and_its_successor_does_not_run_it,
        faults::a_timed_call_on_a_paused_task_waits_for_the_truth,
        faults::the_call_of_a_caller_that_is_killed_or_paused_leaves_its_queue,
        assumptions::a_caller_in_another_language_is_served,
        assumptions::a_flood_of_large_calls_ends_in_service_or_a_clear_refusal,
        assumptions::a_name_is_never_a_wildcard_or_a_command,
        assumptions::a_wrong_password_gets_a_clear_error,
        assumptions::binding_outside_a_runtime_gets_a_clear_error,
        assumptions::rubbish_on_a_tasks_subject_is_counted,
        assumptions::the_servers_own_limit_on_a_message_is_heeded,
    ];
    let mut trials = trials![books::the_audit_catches_each_untruth];
    trials
        .extend(with_server.into_iter().map(|it| it.with_kind("needs nats-server").with_ignored_flag(true)));
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
