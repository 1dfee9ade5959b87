//! Accept and select.

use rendez::future::Select;

use crate::*;

#[test]
fn guards_delays_and_else_work_as_on_threads() {
    in_scope(async |s| {
        let server = s.task::<Server>(async |me| {
            let began = Instant::now();
            assert!(select! { accept me.go() => { false } else { true } });
            let shortest = select! { accept me.go() => { 0 } or delay 5 * SECOND => { 5 } or delay 2 * SECOND => { 2 } };
            assert_eq!((shortest, began.elapsed()), (2, 2 * SECOND));
            select! { when false => accept me.first(n) { n } or delay until (began + 3 * SECOND).into() }
            assert_eq!(began.elapsed(), 3 * SECOND);
            select! { accept me.first(n) { n + 1 } or delay SECOND => { panic!("a call was queued") } }
            select! { accept me.second(n) { n + 2 } or delay 60 * SECOND => { panic!("a call came in time") } }
            select! { when false => accept me.go() or terminate }
            panic!("the terminate alternative returns");
        });
        assert_eq!(server.first(1).await, Ok(2));
        sleep(SECOND).await;
        assert_eq!(server.second(1).await, Ok(3));
    });
}

#[test]
fn a_select_is_built_at_run_time() {
    in_scope(async |s| {
        let server = s.task::<Server>(async |me| {
            assert!(Select::<Tokio>::new().wait().await.is_err());
            let mut pause = Select::<Tokio>::default();
            let [_, early] = [pause.delay(2 * SECOND), pause.delay_until(Tokio::now() + SECOND)];
            assert_eq!(pause.wait().await.unwrap().position(), early);
            let (mut select, entries) = (Select::new(), [&me.first, &me.second]);
            entries.iter().for_each(|entry| _ = select.accept(entry));
            let end = select.terminate();
            drop(select.wait().await);
            loop {
                let selected = select.wait().await.unwrap();
                let position = selected.position();
                if position == end {
                    return;
                }
                selected.enter(entries[position]).1.reply(position as u32);
            }
        });
        assert_eq!(server.first(9).await, Err(CallError::Raised));
        assert_eq!((server.second(9).await, server.first(9).await), (Ok(1), Ok(0)));
    });
}

#[test]
fn a_task_that_never_waits_lets_others_run() {
    in_scope(async |s| {
        let server =
            s.task::<Server>(async |me| while select! { accept me.go() => { false } else { true } } {});
        tokio::task::yield_now().await;
        server.go().await.unwrap();
    });
}

#[test]
fn misuse_is_named() {
    let message = |body: fn(Me) -> Pin<Box<dyn Future<Output = ()> + Send>>| {
        panic_message(|| in_scope(async |s| drop(s.task::<Server>(body))))
    };
    let closed = message(|me| {
        Box::pin(async move {
            select! { when false => accept me.go() }
        })
    });
    assert!(closed.contains("Program_Error"), "{closed}");
    let two = message(|me| Box::pin(async move { _ = tokio::join!(me.first.enter(), me.second.enter()) }));
    assert!(two.contains("only one accept or select at a time"), "{two}");

    let ((_, one, _life), (_, other, life)) = (puppet(), puppet());
    let mixed = panic_message(|| {
        run(async {
            select! { accept one.go() or accept other.go() }
        })
    });
    assert!(mixed.contains("those of one task"), "{mixed}");
    drop(life);
    let late = panic_message(|| run(async { accept!(other.go()) }));
    assert!(late.contains("after its task had terminated"), "{late}");
}
