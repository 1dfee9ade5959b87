//! Version 1 of the protocol is these bytes. Other programs depend on them, so they change only with the version.

use std::time::Duration;

use rendez_remote::protocol::*;

const FIRST: CallId = CallId { slot: 0, number: 1 };
const HEADER: Header = Header { caller: Id(2), host: Id(1), session: 1 };

fn bytes(line: &str) -> Vec<u8> {
    let digits = String::from_iter(line.split_whitespace().skip(1).map(|word| match word {
        "0" | "H" | "C" => format!("{:032x}", "0HC".find(word).unwrap()),
        _ => word.into(),
    }));
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

fn example() -> Vec<Vec<u8>> {
    let (_, example) = include_str!("../../../docs/protocol.md").split_once("```text\n").unwrap();
    example.lines().take_while(|line| *line != "```").map(bytes).collect()
}

#[test]
fn the_example_in_the_docs_is_what_is_written_and_read() {
    let entries = vec![Exported { name: "pay".into(), profile: "u32 -> bool".into() }];
    let timeout = Some(Duration::from_secs(1));
    let messages = [
        Message::Bind,
        Message::Bound(Terms { lease: Duration::from_secs(10), slots: 1024, max_message: 1 << 20, entries }),
        Message::Call { call: FIRST, entry: 0, priority: 48, timeout, arguments: &[0x19, 0x01, 0xf4] },
        Message::Held(FIRST),
        Message::Withdraw(FIRST),
        Message::Renew { next: 2, open: &[1] },
        Message::Renewed,
        Message::Reply { call: FIRST, status: Status::Served, payload: &[0xf5] },
        Message::Leave,
        Message::Dismissed(Dismissal::Lapsed),
    ];
    assert_eq!(example().len(), messages.len());
    for (bytes, message) in example().iter().zip(messages) {
        let header =
            if message == Message::Bind { Header { host: Id::ANY, session: 0, ..HEADER } } else { HEADER };
        assert_eq!(encode(header, &message), *bytes, "{message:?}");
        assert_eq!(decode(bytes), Ok((header, message)));
        assert!((0..bytes.len()).all(|length| decode(&bytes[..length]) == Err(Flaw::Malformed)));
    }
}

#[test]
fn statuses_and_reasons_have_their_documented_numbers() {
    use {Dismissal as D, Status as S};
    let statuses =
        [S::Served, S::Raised, S::Cancelled, S::TaskingError, S::ResultLost, S::Busy, S::Closed, S::BadCall];
    let replies = statuses.map(|status| Message::Reply { call: FIRST, status, payload: &[] });
    let dismissals = [D::Lapsed, D::Full, D::Closed, D::ForeignVersion].map(Message::Dismissed);
    for (messages, place) in [(&replies[..], 54), (&dismissals, 44)] {
        for (message, number) in messages.iter().zip(0..) {
            let mut bytes = encode(HEADER, message);
            assert_eq!((bytes[place], &decode(&bytes).unwrap().1), (number, message));
            bytes[place] = messages.len() as u8;
            assert_eq!(decode(&bytes), Err(Flaw::Malformed));
        }
    }
}

#[test]
fn terms_that_boast_or_make_no_sense_are_dropped_with_no_large_allocation() {
    let (lease, slots, entries, name) = (44, 52, 58, 62);
    for (place, patch) in [
        (lease, &[0u8; 8][..]),
        (lease, &[0xff]),
        (slots, &[0, 0]),
        (entries, &[0xff]),
        (name, &[0xff]),
        (name + 4, &[0xff]),
    ] {
        let mut bound = example().remove(1);
        bound[place..place + patch.len()].copy_from_slice(patch);
        let allocated = allocation_counter::measure(|| assert_eq!(decode(&bound), Err(Flaw::Malformed)));
        assert!(allocated.bytes_max < 1024);
    }
}
