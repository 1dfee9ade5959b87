//! What the public types print, and when they are equal.

use rendez::kernel::Local;
use rendez::{CallError, ProgramError, Select, Std, current_task, scope};

use crate::*;

#[test]
fn each_type_has_a_debug_form() {
    let task = format!("{:?}", current_task());
    assert!(task.starts_with("Task(0x"), "{task}");
    assert_eq!(format!("{:?}", Local::<Std>::default()), "Local { .. }");
    scope(|s| {
        let created = s.create::<Server>();
        assert_eq!(
            format!("{s:?}, {created:?}, {:?}", created.go),
            r#"Scope { .. }, Created("Server"), Entry { .. }"#
        );
        let server = created.activate(|me| {
            let mut select = Select::new();
            select.accept(&me.go);
            assert_eq!(format!("{:?}, {select:?}", me.go), "Accept { .. }, Select([Accept(2)])");
            let selected = select.wait().unwrap();
            assert_eq!(format!("{selected:?}"), "Selected { position: 0, .. }");
            let ((), call) = selected.enter(&me.go);
            assert_eq!(format!("{call:?}"), "Rendezvous { priority: 48, .. }");
            call.reply(());
        });
        assert_eq!(format!("{server:?}"), format!("Server({:?})", *server));
        server.go().unwrap();
    });
}

#[test]
fn an_error_gives_back_the_arguments_that_it_has() {
    let errors = [
        CallError::Cancelled(1),
        CallError::TaskingError(Some(2)),
        CallError::TaskingError(None),
        CallError::Raised,
    ];
    assert_eq!(errors.map(CallError::into_arguments), [Some(1), Some(2), None, None]);
    assert_eq!(format!("{:?}", errors[2]), "TaskingError(None)");
    assert_eq!(ProgramError.to_string(), "Program_Error: every alternative of the select is closed");
}
