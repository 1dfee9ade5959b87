//! A till in one process and its customers in others, through a NATS server. docs/remote.md shows how to run it.
//!
//! `NATS_URL` names the server, and `NATS_USER` and `NATS_PASSWORD` log in.

use std::env;
use std::error::Error;
use std::process::ExitCode;
use std::time::Duration;

use async_nats::ConnectOptions;
use rendez::future::{Executor, Timer, Tokio, select};
use rendez_remote::transport::Nats;
use rendez_remote::{CallError, bind, export};

rendez::task! { type Till { entry pay(cents: u32) -> u64; } }

async fn serve(network: &Nats) -> Result<(), Box<dyn Error>> {
    let (till, _) = Tokio::spawn_task::<Till, _>(async |me| {
        let mut total = 0;
        loop {
            select! {
                accept me.pay(cents) { total += u64::from(cents); total } => {
                    println!("the till has {total}, and is busy for five seconds");
                    Tokio::delay(Duration::from_secs(5)).await;
                }
                or terminate
            }
        }
    });
    let _export = export("till", &till).entry(|till| &till.pay).start(network).await?;
    println!("the till is open");
    std::future::pending().await
}

async fn pay(network: &Nats, cents: u32) -> Result<(), Box<dyn Error>> {
    let pay = bind::<Till>(network, "till").await?.entry(|till| &till.pay)?;
    match pay.call_timeout(cents, Duration::from_secs(1)).await {
        Ok(total) => println!("paid: the till has {total}"),
        Err(CallError::Cancelled(cents)) => println!("timed out: the {cents} cents are still yours"),
        Err(other) => return Err(other.into()),
    }
    Ok(())
}

async fn connect() -> Result<Nats, String> {
    let url = env::var("NATS_URL").unwrap_or_else(|_| "127.0.0.1:4222".into());
    let options = match (env::var("NATS_USER"), env::var("NATS_PASSWORD")) {
        (Ok(user), Ok(password)) => ConnectOptions::with_user_and_password(user, password),
        _ => ConnectOptions::new(),
    };
    options.connect(url).await.map(Nats::new).map_err(|why| format!("cannot connect to NATS: {why}"))
}

async fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    match arguments {
        [role] if role == "serve" => serve(&connect().await?).await,
        [role, cents] if role == "pay" => {
            let cents = cents.parse().map_err(|why| format!("{cents:?} is no number of cents: {why}"))?;
            pay(&connect().await?, cents).await
        }
        _ => Err("usage: nats_till serve | nats_till pay CENTS".into()),
    }
}

#[tokio::main]
async fn main() -> ExitCode {
    let result = run(&Vec::from_iter(env::args().skip(1))).await;
    result.inspect_err(|why| eprintln!("{why}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
