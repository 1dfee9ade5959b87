//! A test that hangs fails, by name.

use std::process::Command;

#[test]
fn a_test_that_hangs_is_named() {
    const NAME: &str = "hang::a_test_that_hangs_is_named";
    if std::env::var_os("RENDEZ_HANG").is_some() {
        rendez::delay(std::time::Duration::MAX);
    }
    let mut again = Command::new(std::env::current_exe().unwrap());
    let output = again
        .args(["--exact", NAME])
        .env("RENDEZ_HANG", "")
        .env("RENDEZ_TEST_SECONDS", "0")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(101));
    assert_eq!(
        String::from_utf8_lossy(&output.stderr).trim(),
        format!("test {NAME} ... FAILED: it has hung for 0 s")
    );
}
