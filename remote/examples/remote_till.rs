//! A timed call by messages, with no set-up: `cargo run --example remote_till`.
//!
//! The till takes 100 ms over a payment, and five customers each wait 150 ms at most. Each learns the truth.

use std::error::Error;
use std::thread;
use std::time::Duration;

use rendez::{select, task};
use rendez_remote::transport::Memory;
use rendez_remote::{CallError, Wait, bind, export};

task! { type Till { entry pay(cents: u32); } }

fn main() -> Result<(), Box<dyn Error>> {
    // With `Nats` in its place, the two halves below can be on different machines.
    let network = Memory::unbuffered();

    let (till, takings) = rendez::spawn_task::<Till, _>(|me| {
        let mut total = 0;
        loop {
            select! {
                accept me.pay(cents) { rendez::delay(Duration::from_millis(100)); total += cents }
                or terminate => { return total }
            }
        }
    });
    let export = export("till", &till).entry(|till| &till.pay).start(&network).wait()?;
    drop(till);

    let pay = bind::<Till>(&network, "till").wait()?.entry(|till| &till.pay)?;
    let customers = [100, 200, 300, 400, 500].map(|cents| {
        let pay = pay.clone();
        (cents, thread::spawn(move || pay.call_timeout(cents, Duration::from_millis(150)).wait()))
    });
    let mut paid = 0;
    for (cents, customer) in customers {
        match customer.join().expect("no customer panics") {
            Ok(()) => {
                println!("{cents} cents: paid");
                paid += cents;
            }
            Err(CallError::Cancelled(cents)) => println!("{cents} cents: timed out, and handed back"),
            Err(other) => return Err(other.into()),
        }
    }

    export.close().wait();
    let taken = takings.join()?;
    println!("the customers have paid {paid}, and the till has taken {taken}");
    assert_eq!(paid, taken);
    Ok(())
}

#[test]
fn the_till_takes_what_its_customers_pay() -> Result<(), Box<dyn Error>> {
    main()
}
