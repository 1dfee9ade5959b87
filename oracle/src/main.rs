//! The `rendez` command.

fn main() -> std::process::ExitCode {
    rendez_oracle::cli::main()
}
