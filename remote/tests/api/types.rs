//! The two sides must have the same idea of an entry, and values arrive as they left.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;
use std::net::IpAddr;
use std::num::NonZero;

use rendez::future::{Executor, Tokio, select};
use rendez_remote::protocol::{Message, decode};
use rendez_remote::{CallError, Error, ErrorKind, Export, Value, bind, export};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::bank::{not_sent, refused};
use crate::network::Network;

rendez::task! { type Mirror<T> { entry show(value: T) -> T; } }

async fn mirror<T: Value>(network: &Network) -> Result<Export, Error> {
    let (mirror, _) = Tokio::spawn_task::<Mirror<T>, ()>(async |me| {
        loop {
            select! { accept me.show(value) { value } or terminate }
        }
    });
    export("mirror", &mirror).entry(|it| &it.show).start(network).await
}

async fn show<Theirs: Value, Ours: Value>(value: Ours) -> Result<Result<Ours, CallError<Ours>>, Error> {
    let network = Network::new(0);
    let _export = mirror::<Theirs>(&network).await?;
    Ok(bind::<Mirror<Ours>>(&network, "mirror").await?.entry(|it| &it.show)?.call(value).await)
}

/// The value comes back whole, and its type goes by this shape on the wire.
async fn travels<T: Value + Clone + Debug + PartialEq>(value: T, shape: &str) {
    let network = Network::new(0);
    network.wires().tape = Some(Vec::new());
    let _export = mirror::<T>(&network).await.unwrap();
    let show = bind::<Mirror<T>>(&network, "mirror").await.unwrap().entry(|it| &it.show).unwrap();
    assert_eq!(show.call(value.clone()).await, Ok(value));
    let tape = network.wires().tape.take().unwrap();
    let Ok((_, Message::Bound(terms))) = decode(&tape[1].1) else { panic!() };
    assert_eq!(terms.entries[0].profile, format!("{shape} -> {shape}"));
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Cents(u64);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Order {
    Wait,
    Pay { to: String, amount: Cents },
    Both(Box<Order>, Box<Order>),
    All(Vec<Order>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Loose {
    Number(u8),
    Text(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "u8")]
struct Even(u8);

impl TryFrom<u8> for Even {
    type Error = String;

    fn try_from(number: u8) -> Result<Self, String> {
        assert_ne!(number, 13, "unlucky");
        if number.is_multiple_of(2) { Ok(Self(number)) } else { Err(format!("{number} is odd")) }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Checked {
    first: Even,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    second: Option<char>,
}

#[paused_test]
async fn values_travel_whole_under_the_shapes_that_the_protocol_gives_them() {
    travels((), "()").await;
    travels((true, u128::MAX, i64::MIN, f64::INFINITY, 0.1f32), "(bool, u128, i64, f64, f32)").await;
    travels([Some("é\0".repeat(9000))], "(option<str>,)").await;
    travels(HashMap::from([((1u8, 2u8), vec![Cents(3)])]), "map<(u8, u8), [u64]>").await;
    travels((NonZero::new(5u16).unwrap(), Err::<(), _>('x')), "(u16, enum {Err: char, Ok: ()})").await;
    travels(std::time::Duration::MAX, "{nanos: u32, secs: u64}").await;
    travels(vec![Loose::Number(1), Loose::Text("1".into())], "[any]").await;
    travels(Checked { first: Even(2), second: None }, "{first: u8, second: option<char>}").await;
    travels((Even(2), 3u8), "(u8, ?)").await;
    let shape = format!("enum {{V4: ({}), V6: ({})}}", ["u8"; 4].join(", "), ["u8"; 16].join(", "));
    travels(IpAddr::from([127, 0, 0, 1]), &shape).await;
    let order = Order::Both(
        Order::Wait.into(),
        Order::All(vec![Order::Pay { to: "Ada".into(), amount: Cents(1) }]).into(),
    );
    travels(order, "enum {All: [rec], Both: (rec, rec), Pay: {amount: u64, to: str}, Wait}").await;
}

#[paused_test]
async fn a_caller_with_another_idea_of_an_entry_is_shown_both() {
    let error = show::<(u32, String), (u32, u32)>((1, 2)).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Mismatch);
    assert_eq!(
        error.to_string(),
        r#"entry show of "mirror" is `(u32, str) -> (u32, str)`, but this caller expects `(u32, u32) -> (u32, u32)`"#
    );

    #[derive(Debug, Serialize, Deserialize)]
    enum Older {
        Wait,
        Pay { to: String, amount: u32 },
        Both(Box<Older>, Box<Older>),
        All(Vec<Older>),
    }
    assert_eq!(show::<Order, Older>(Older::Wait).await.unwrap_err().kind(), ErrorKind::Mismatch);

    type Long = [[u8; 32]; 8];
    let text = show::<(Long, bool), (Long, char)>(Default::default()).await.unwrap_err().to_string();
    assert!(text.contains("bool) ->") && text.contains("char) ->"), "{text}");
}

#[paused_test]
async fn the_names_of_types_and_the_order_of_fields_do_not_matter() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Span {
        nanos: u32,
        secs: Cents,
    }
    let span = || Span { nanos: 1, secs: Cents(2) };
    assert_eq!(show::<std::time::Duration, Span>(span()).await, Ok(Ok(span())));
}

#[paused_test]
async fn a_type_that_cbor_would_alter_is_refused() {
    let error = mirror::<BTreeMap<u8, Option<Option<u8>>>>(&Network::new(0)).await.unwrap_err();
    assert_eq!(
        error.to_string(),
        "Mirror.show cannot be called remotely: in option<option<u8>>, `Some` could arrive as `None`, so use an enum"
    );
    assert_eq!(mirror::<Option<()>>(&Network::new(0)).await.unwrap_err().kind(), ErrorKind::Invalid);
}

#[paused_test]
async fn a_value_that_the_other_side_will_not_take_says_whether_the_body_ran() {
    let text = |why: &str| format!(r#"in the arguments of entry show of "mirror": {why}"#);
    assert_eq!(refused(show::<Even, u8>(3).await.unwrap()), (3, ErrorKind::BadValue, text("3 is odd")));
    assert_eq!(refused(show::<Even, u8>(13).await.unwrap()).2, text("the type's own serde code panicked"));
    let Ok(Err(CallError::ResultLost(why))) = show::<u8, Even>(Even(3)).await else { panic!() };
    assert_eq!(why.to_string(), r#"in the result of entry show of "mirror": 3 is odd"#);

    let nested = |depth: usize| (0..depth).fold(Order::Wait, |inner, _| Order::All(vec![inner]));
    assert_eq!(show::<Order, _>(nested(31)).await, Ok(Ok(nested(31))));
    assert_eq!(
        refused(show::<Order, _>(nested(33)).await.unwrap()).2,
        text("the value is nested over 64 deep")
    );

    struct Shy;
    impl Serialize for Shy {
        fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            Err(serde::ser::Error::custom("no\ncomment"))
        }
    }
    impl<'de> Deserialize<'de> for Shy {
        fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            <()>::deserialize(input).map(|()| Self)
        }
    }
    assert_eq!(not_sent(show::<Shy, _>(Shy).await.unwrap()).2, text(r"no\ncomment"));
}
