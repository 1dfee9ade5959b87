//! Bad names, settings and messages are refused or dropped, and the export goes on.

use std::time::Duration;

use futures_util::StreamExt;
use rendez::future::{Executor, Handle, Tokio, select};
use rendez_remote::protocol::*;
use rendez_remote::transport::{Address, Inbox, Transport};
use rendez_remote::{Counters, ErrorKind, Exporter, bind, bind_timeout, export};

use crate::bank::{self, Bank, Pair, exporter, ms, sleep};
use crate::network::Network;

#[paused_test]
async fn a_name_stays_a_name() {
    let names = [
        "a.b",
        "a b",
        "a_2eb",
        "a",
        "*",
        ">",
        "a.*",
        "$SYS",
        "a\r\nPUB x 0\r\n",
        "\0",
        "é",
        &"*".repeat(255),
    ];
    let (network, mut exports) = (Network::new(0), Vec::new());
    for name in names {
        let address = String::from(Address::of_task(name).unwrap());
        let token = address.strip_prefix("rendez.task.").unwrap();
        assert!(token.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_'), "{address}");
        exports.push(export(name, &bank::start()).entry(|it| &it.pay).start(&network).await.unwrap());
    }
    for name in names {
        bind::<Bank>(&network, name).await.unwrap();
    }
    sleep(1).await;
    assert!(
        exports.iter().all(|export| export.counters().received == 2),
        "each has had one `Bind`, and a `Leave`"
    );
    for name in ["", &"a".repeat(256)] {
        let error = bind::<Bank>(&network, name).await.unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("a task's name has 1 to 255 bytes, and this one has {}", name.len())
        );
    }
}

#[paused_test]
async fn an_export_that_makes_no_sense_says_why() {
    let (network, bank) = (Network::new(0), bank::start());
    let refusal = async |exporter: Exporter<Bank>| {
        let error = exporter.start(&network).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid);
        error.to_string().replace(r#"cannot export "bank": "#, "")
    };
    assert_eq!(refusal(export("bank", &bank)).await, "no entry is exported");
    assert_eq!(refusal(exporter(&bank).entry(|it| &it.pay)).await, "the entry pay is exported twice");
    assert_eq!(
        refusal(exporter(&bank).with_lease(ms(9))).await,
        "a lease is from 10 ms to a day, and this one is 9ms"
    );
    assert!(refusal(exporter(&bank).with_lease(Duration::MAX)).await.starts_with("a lease"));
    assert_eq!(
        refusal(exporter(&bank).with_max_calls_per_caller(0)).await,
        "a limit of zero would refuse every call"
    );
    let other = Box::leak(Box::new(bank::start().to_blocking()));
    let foreign = export("bank", &bank).entry(|_| Box::leak(Box::new(other.pay.clone())));
    assert_eq!(refusal(foreign).await, "the closure must give an entry of the Bank that it is given");
    network.wires().max_message = 1000;
    assert_eq!(refusal(exporter(&bank)).await, "it needs messages of 4096 bytes, and the most is 1000");
}

#[paused_test]
async fn flawed_messages_are_counted_and_dropped_on_both_sides() {
    let pair = Pair::new().await;
    pair.network.wires().tape = Some(Vec::new());
    assert_eq!(pair.dawdle.call(0).await, Ok(0));
    let tape = pair.network.wires().tape.take().unwrap();
    let counters: [&dyn Fn() -> Counters; 2] = [&|| pair.export.counters(), &|| pair.remote.counters()];
    for (side, (to, good)) in tape.iter().enumerate() {
        let changed = |position: usize| {
            Vec::from_iter(good.iter().zip(0..).map(|(byte, at)| byte ^ u8::from(at == position) << 6))
        };
        let truncated = (0..good.len()).map(|length| good[..length].to_vec());
        let (magic, version, kind, host, length) = (0, 2, 3, 30, good.len() - 5);
        let malformed =
            [changed(magic), changed(kind), changed(length), [&good[..], &[0]].concat(), b"hello".into()];
        let others = [vec![0; MAX_MESSAGE + 1], changed(version), changed(host), tape[1 - side].1.clone()];
        for message in truncated.chain(malformed).chain(others) {
            pair.network.send(to.clone(), message).await.unwrap();
        }
        sleep(1).await;
        let Counters { malformed, oversized, foreign_version, stray, .. } = counters[side]();
        assert_eq!((malformed, oversized, foreign_version, stray), (good.len() as u64 + 5, 1, 1, 2));
    }
    assert_eq!(pair.dawdle.call(1).await, Ok(1));
}

#[paused_test]
async fn two_versions_tell_each_other_at_once() {
    let (network, task) = (Network::new(0), Address::of_task("bank").unwrap());
    let mut inbox = network.listen(&task).await.unwrap();
    let (remote, ()) = tokio::join!(bind_timeout::<Bank>(&network, "bank", Duration::MAX), async {
        let caller = decode(&inbox.next().await.unwrap()).unwrap().0.caller;
        let refusal = [&b"RZ\x02\x0a"[..], &caller.0.to_be_bytes(), b"whatever version 2 says"].concat();
        network.send(Address::of_caller(caller), refusal).await.unwrap();
    });
    let error = remote.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ForeignVersion);
    assert_eq!(error.to_string(), r#""bank" speaks version 2 of the protocol, and this caller version 1"#);

    let _export = exporter(&bank::start()).start(&network).await.unwrap();
    let mut inbox = network.listen(&Address::of_caller(Id(7))).await.unwrap();
    network.send(task, [&b"RZ\x02\x01"[..], &7u128.to_be_bytes()].concat()).await.unwrap();
    assert_eq!(
        decode(&inbox.next().await.unwrap()).unwrap().1,
        Message::Dismissed(Dismissal::ForeignVersion)
    );
}

/// A caller that writes its own messages.
struct Rogue {
    network: Network,
    inbox: Inbox,
    header: Header,
    number: u64,
}

impl Rogue {
    async fn bind(network: Network) -> Self {
        let inbox = network.listen(&Address::of_caller(Id(7))).await.unwrap();
        let mut rogue =
            Self { network, inbox, header: Header { caller: Id(7), host: Id::ANY, session: 0 }, number: 0 };
        rogue.header = decode(&rogue.exchange(&Message::Bind).await.unwrap()).unwrap().0;
        rogue
    }

    async fn exchange(&mut self, message: &Message<'_>) -> Option<Vec<u8>> {
        self.network.send(Address::of_task("tree").unwrap(), encode(self.header, message)).await.unwrap();
        tokio::time::timeout(ms(1), self.inbox.next()).await.ok()?
    }

    async fn call(&mut self, slot: u16, entry: u32, arguments: &[u8]) -> Option<(Status, String)> {
        self.number += 1;
        let call = CallId { slot, number: self.number };
        let reply =
            self.exchange(&Message::Call { call, entry, priority: 0, timeout: None, arguments }).await?;
        let Ok((_, Message::Reply { status, payload, .. })) = decode(&reply) else { panic!() };
        Some((status, String::from_utf8_lossy(payload).into()))
    }
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Branches(Vec<Branches>);

rendez::task! { type Tree { entry graft(branches: Branches) -> usize; entry fell(); } }

#[test]
fn bad_arguments_are_refused_with_no_large_allocation() {
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
    let (_export, mut rogue) = runtime.block_on(async {
        let (tree, _) = Tokio::spawn_task::<Tree, ()>(async |me| {
            loop {
                select! { accept me.graft(branches) { branches.0.len() } or accept me.fell() {} or terminate }
            }
        });
        let network = Network::new(0);
        (
            export("tree", &tree).entry(|it| &it.graft).start(&network).await.unwrap(),
            Rogue::bind(network).await,
        )
    });
    let boast = [0x9a, 0xff, 0xff, 0xff, 0xff].repeat(60);
    let cases: [(u32, &[u8], &str); 8] = [
        (1, &[0xf6], "there is no entry 1"),
        (0, &[], "the value is cut short at byte 0"),
        (0, &boast, "the value is cut short at byte 300"),
        (0, &[0x7b, 0x7f, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff], "the value is cut short at byte 9"),
        (0, &[0x81; 5000], "the value is nested over 64 deep"),
        (0, &[0x80, 0x80], "the value ends at byte 1 of 2"),
        (0, &[0x1c], "byte 0 is not CBOR"),
        (0, &[0x01], "invalid type: integer `1`, expected array"),
    ];
    let allocated = allocation_counter::measure(|| {
        runtime.block_on(async {
            for (entry, arguments, why) in cases {
                assert_eq!(rogue.call(0, entry, arguments).await, Some((Status::BadCall, why.into())));
            }
            assert_eq!(rogue.call(1024, 0, &[0x80]).await, None, "there is no such slot");
            assert_eq!(rogue.call(1023, 0, &[0x81, 0x80]).await, Some((Status::Served, "\x01".into())));
        });
    });
    assert!(allocated.bytes_max < 64 << 10, "{allocated:?}");
}
