//! A list of known failures reads alike, whatever has saved it.

use rendez_oracle::conform::KnownFailures;

use crate::Desk;

const LIST: &str = "# Our runtime's failures\n\nother\ntimed: finished [\"égaré\"]\n";

#[test]
fn any_line_ending_and_any_encoding_give_the_same_list() {
    let expected = KnownFailures::parse(LIST).unwrap();
    assert_ne!(expected, KnownFailures::default());
    for (mark, ending) in
        ["", "\u{feff}"].iter().flat_map(|mark| ["\n", "\r\n", "\r", "\r\r\n"].map(|it| (mark, it)))
    {
        let encodings = |list: &str| {
            let text = format!("{mark}{}", list.replace('\n', ending));
            let utf16 = |order: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(order));
            [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), text.into_bytes()]
        };
        for bytes in encodings(LIST) {
            assert_eq!(KnownFailures::read(&bytes[..]).unwrap(), expected, "{bytes:?}");
        }
        for bytes in encodings(&format!("{LIST}timed: hang []")) {
            assert_eq!(KnownFailures::read(&bytes[..]).unwrap_err().0, 5, "{bytes:?}");
        }
    }
}

#[test]
fn a_comment_that_ends_in_cr_hides_nothing() {
    let desk = Desk::new();
    desk.write("known.txt", &LIST.replace('\n', "\r"));
    desk.planted("timed.adb", "echo égaré", &["--known", "known.txt"]).expect(0, &["known timed.adb"]);
}
