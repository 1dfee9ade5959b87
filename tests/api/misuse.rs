//! What must not compile, with the words that say why; and the crate without `std`.
//!
//! The crate has no dependencies, so rustc alone builds it in a moment, where a cargo project would take a minute.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// Builds a library, and returns rustc's complaints if it fails.
fn rustc(directory: &Path, arguments: &[&str], source: &str) -> Result<(), String> {
    let mut child = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args(["--edition=2024", "--crate-type=lib", "--error-format=short"])
        .args(["--out-dir".as_ref(), directory])
        .args(arguments)
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("rustc is on the path");
    child.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8(output.stderr).unwrap()) }
}

/// Builds this crate, and gives a function that checks a user of it.
fn library(name: &str, settings: &[&str]) -> impl Fn(&str) -> Result<(), String> + use<> {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let root = [concat!(env!("CARGO_MANIFEST_DIR"), "/src/lib.rs"), "--crate-name=rendez", "-Dwarnings"];
    rustc(&directory, &[&root, settings].concat(), "").unwrap();
    let library = format!("--extern=rendez={}", directory.join("librendez.rlib").display());
    move |source| rustc(&directory, &["-", &library], source)
}

/// The contents of a `select!`, and part of the error.
const SELECTS: &[(&str, &str)] = &[
    ("", "at least one `accept`"),
    ("delay d => {}", "at least one `accept`"),
    ("else {}", "at least one `accept`"),
    ("accept me.go() or terminate or terminate", "at most one `terminate`"),
    ("accept me.go() or delay d => {} or terminate", "exclude each other"),
    ("accept me.go() or delay d => {} else {}", "exclude each other"),
    ("accept me.go() or terminate else {}", "exclude each other"),
    ("accept me.go() or delay d => {} or delay until t", "all `delay` or all `delay until`"),
    ("accept me.go() or delay until t => {} or delay d", "all `delay` or all `delay until`"),
    ("accept me.go() else {} or accept me.go()", "as the last part"),
    ("accept me.go() or else {}", "without `or` before it"),
    ("accept me.go() or when true => else {}", "`else` cannot have a guard"),
    ("when true accept me.go()", "`when CONDITION =>`"),
    ("accept me.go() accept me.go()", "expected `or` or `else` after an alternative, found `accept`"),
    ("accept me.go(), or terminate", "found `,`"),
    ("accept me.go(); or terminate", "found `;`"),
    ("accept me.go or terminate", "with the parentheses"),
    ("accept me.go() or delay d or terminate", "`delay DURATION => { ... }`"),
    ("me.go()", "starts with `accept`, `delay` or `terminate`"),
    ("accept me.go() or", "starts with `accept`, `delay` or `terminate`"),
    ("accept me.go() => return", "put it in braces"),
    ("accept me.go() as call", "a body that replies or requeues"),
    ("accept me.go() as call { }", "expected `Ended`"),
    ("accept me.next(n)", "expected `u32`, found `()`"),
    ("accept me.go() or delay 1.0", "expected `Duration`"),
    ("accept other.go()", "only the task that owns an entry can accept it"),
    ("accept me.next(n) as call { call.requeue(&me.go, n) }", "mismatched types"),
];

#[test]
fn each_slip_in_a_select_or_a_task_type_is_named() {
    let check = library("with-std", &["--cfg=feature=\"std\""]);
    let program = |select: &str| {
        format!(
            "rendez::task! {{ type Server {{ entry go(); entry next(n: u32) -> u32; }} }}
            fn body(me: Server<rendez::Owner>, other: Server, d: std::time::Duration, t: rendez::Time) {{
                rendez::select! {{ {select} }}
            }}"
        )
    };
    check(&program("accept me.go() or accept me.next(n) { n } or delay d")).unwrap();
    for (select, expected) in SELECTS {
        let errors = check(&program(select)).expect_err(select);
        assert!(errors.contains(expected), "`{select}` gave: {errors}");
    }
    let errors = check("rendez::task! { type Server<T = u8> { entry go(it: T); } }").unwrap_err();
    assert!(errors.contains("with no default"), "{errors}");
    let errors = check(
        &program("accept me.go()")
            .replace("fn body", "async fn body")
            .replace("rendez::select", "rendez::future::select"),
    );
    assert!(errors.as_ref().is_err_and(|it| it.contains("only the future that owns an entry")), "{errors:?}");
    for entry in ["fn go();", "entry go;", "entry go(u32);", "entry go()"] {
        let errors = check(&format!("rendez::task! {{ type Server {{ {entry} }} }}")).expect_err(entry);
        assert!(errors.contains("each entry starts with `entry`"), "`{entry}` gave: {errors}");
    }
}

#[test]
fn without_std_tasks_run_on_a_kernel_of_the_user() {
    let check = library("without-std", &[]);
    let generic = "#![no_std]
        rendez::task! { type Server { entry go(); } }
        pub fn run<K: rendez::Tasking>() {
            K::scope(|s| s.task::<Server>(|me| rendez::select! { accept me.go() or terminate }).go().unwrap());
            rendez::kernel::kit::checks::<K>().for_each(|check| check.run());
        }
        pub async fn run_futures<E: rendez::future::Executor>() {
            let (server, end) = E::spawn_task::<Server, _>(async |me| rendez::future::accept!(me.go()));
            server.go.call_timeout((), core::time::Duration::from_secs(1)).await.unwrap();
            end.await.unwrap();
        }
        pub fn run_on<K: rendez::Kernel>() {
            rendez::future::Threads::<K>::block_on(run_futures::<rendez::future::Threads<K>>());
        }
        // A second one would clash with that of std, if std were linked.
        #[panic_handler]
        fn halt(_: &core::panic::PanicInfo) -> ! { loop {} }";
    check(generic).unwrap();
    let errors = check(&format!("{generic} pub fn on_threads() {{ run::<rendez::Std>() }}")).unwrap_err();
    assert!(errors.contains("the `Std` kernel needs rendez's feature `std`"), "{errors}");
}
