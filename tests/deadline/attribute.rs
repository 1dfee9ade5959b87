//! A `#[test]` that fails by name when it hangs.
//!
//! With `#[macro_use] extern crate rendez_deadline;` it stands in for the built-in one throughout a test program,
//! which has `watch.rs` as its module `deadline`.

use proc_macro::{Delimiter, Group, TokenStream, TokenTree};

/// Starts a deadline at the head of the test's body.
#[proc_macro_attribute]
pub fn test(_: TokenStream, function: TokenStream) -> TokenStream {
    watched("#[::core::prelude::v1::test]", function)
}

/// The same for an `async fn`, which runs on tokio's paused clock.
#[proc_macro_attribute]
pub fn paused_test(_: TokenStream, function: TokenStream) -> TokenStream {
    watched("#[::tokio::test(start_paused = true)]", function)
}

fn watched(attribute: &str, function: TokenStream) -> TokenStream {
    let parse = |text: &str| text.parse::<TokenStream>().expect("it is Rust");
    let mut tokens: Vec<TokenTree> = function.into_iter().collect();
    let Some(TokenTree::Group(body)) = tokens.pop() else { panic!("a test is a function") };
    let mut watched = parse("let _deadline = crate::deadline::start(String::new());");
    watched.extend(body.stream());
    let mut watched = Group::new(Delimiter::Brace, watched);
    watched.set_span(body.span());
    parse(attribute).into_iter().chain(tokens).chain([watched.into()]).collect()
}
