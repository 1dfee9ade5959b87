//! What the transport assumes of NATS, and what a user may get wrong in setting it up.

use std::process::Command;

use async_nats::{ConnectErrorKind, ConnectOptions};
use rendez::select;
use rendez_remote::transport::Nats;
use rendez_remote::{CallError, ErrorKind, Export, Wait, bind_timeout, export};

use crate::process::eventually;
use crate::server::connect;
use crate::stage::{LONG_LEASE, Stage};

rendez::task! { type Echo { entry greet(text: String) -> String; } }

/// It puts its own name in front of what it is given.
fn export_echo(stage: &Stage, name: &str) -> Export {
    let own = name.to_owned();
    let (echo, _) = rendez::spawn_task::<Echo, _>(move |me| {
        loop {
            select! { accept me.greet(text) { format!("{own}{text}") } or terminate }
        }
    });
    stage.run(export(name, &echo).entry(|it| &it.greet).with_lease(LONG_LEASE).start(&stage.network)).unwrap()
}

fn greet(stage: &Stage, name: &str, text: &str) -> Result<String, CallError<String>> {
    let echo = stage.run(bind_timeout::<Echo>(&stage.network, name, LONG_LEASE)).unwrap();
    echo.entry(|it| &it.greet).unwrap().call(text.into()).wait()
}

pub fn a_name_is_never_a_wildcard_or_a_command() {
    let stage = Stage::new("");
    let names =
        ["*", ">", "a", "a.b", "a.*", "a b", "a_20b", "$SYS.x", "a 0\r\nSUB > 9\r\n", &"é".repeat(127)];
    let exports = names.map(|name| export_echo(&stage, name));
    for name in names {
        assert_eq!(greet(&stage, name, "!"), Ok(format!("{name}!")));
    }
    assert_eq!(exports.map(|export| export.counters().stray), [0; 10]);
}

pub fn the_servers_own_limit_on_a_message_is_heeded() {
    for (settings, most) in [("max_payload: 8192", 8192), ("", 1 << 20), ("max_payload: 4MB", 1 << 20)] {
        let stage = Stage::new(settings);
        let _export = export_echo(&stage, "e");
        assert_eq!(greet(&stage, "e", &"x".repeat(most - 79)).map(|text| text.len()), Ok(most - 78));
        let Err(CallError::NotSent(_, why)) = greet(&stage, "e", &"x".repeat(most - 76)) else { panic!() };
        assert_eq!(why.kind(), ErrorKind::BadValue);
    }
}

pub fn a_flood_of_large_calls_ends_in_service_or_a_clear_refusal() {
    let stage = Stage::new("");
    let _export = export_echo(&stage, "e");
    let echo = stage.run(bind_timeout::<Echo>(&stage.network, "e", LONG_LEASE)).unwrap();
    let (greet, text) = (echo.entry(|it| &it.greet).unwrap(), "x".repeat(900_000));
    let results = stage.run(futures_util::future::join_all((0..150).map(|_| greet.call(text.clone()))));
    assert!(results.iter().any(Result::is_ok));
    for result in results {
        match result {
            Ok(greeting) => assert_eq!(greeting.len(), text.len() + 1),
            Err(CallError::Refused(_, why)) => assert_eq!(why.kind(), ErrorKind::Busy),
            Err(other) => panic!("{other}"),
        }
    }
}

pub fn rubbish_on_a_tasks_subject_is_counted() {
    let stage = Stage::new("max_payload: 4MB");
    let export = export_echo(&stage, "e");
    assert_eq!(greet(&stage, "e", "1"), Ok("e1".into()));
    let client = stage.run(connect(&stage.server.url));
    for rubbish in [vec![], b"RZ\x01\x02".into(), [&b"RZ\x09"[..], &[2; 40]].concat(), vec![0; 3 << 20]] {
        stage.run(client.publish("rendez.task.e", rubbish.into())).unwrap();
    }
    let counters = eventually("all has arrived", || Some(export.counters()).filter(|it| it.oversized == 1));
    assert_eq!((counters.malformed, counters.foreign_version), (2, 1));
    assert_eq!(greet(&stage, "e", "2"), Ok("e2".into()));
}

pub fn a_wrong_password_gets_a_clear_error() {
    let server = crate::server::Server::start("authorization { user: ada, password: right }");
    let options = |password: &str| ConnectOptions::with_user_and_password("ada".into(), password.into());
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let error = runtime.block_on(options("wrong").connect(&server.url)).unwrap_err();
    assert_eq!(error.kind(), ConnectErrorKind::AuthorizationViolation);

    // Such a client is handed out before it has connected, and never will.
    let hopeful = runtime.block_on(options("wrong").retry_on_initial_connect().connect(&server.url)).unwrap();
    let error = runtime.block_on(bind_timeout::<Echo>(&Nats::new(hopeful), "e", LONG_LEASE)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Transport);
    assert!(error.to_string().ends_with("its server is down, or has refused its credentials"), "{error}");

    let network = Nats::new(runtime.block_on(options("right").connect(&server.url)).unwrap());
    let error = runtime.block_on(bind_timeout::<Echo>(&network, "e", LONG_LEASE / 600)).unwrap_err();
    assert_eq!(error.to_string(), r#"no task named "e" has answered in 100ms"#);
}

pub fn binding_outside_a_runtime_gets_a_clear_error() {
    let error = bind_timeout::<Echo>(&Stage::new("").network, "e", LONG_LEASE).wait().unwrap_err();
    assert!(error.to_string().ends_with("NATS needs a tokio runtime: use its `block_on` to export or bind"));
}

pub fn a_caller_in_another_language_is_served() {
    let stage = Stage::new("");
    let _export = export_echo(&stage, "echo.1 ");
    assert_eq!(greet(&stage, "echo.1 ", ""), Ok("echo.1 ".into()));
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/nats/caller.py");
    let output = Command::new("python3")
        .args([script, &stage.server.url, "echo.1 ", "greet", "Ada"])
        .output()
        .unwrap();
    assert_eq!((&*String::from_utf8_lossy(&output.stderr), &*output.stdout), ("", &b"echo.1 Ada\n"[..]));
}
