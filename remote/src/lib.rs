#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod call;
mod caller;
mod counters;
mod error;
mod export;
mod host;
mod link;
mod local;
mod outbox;
mod port;
mod profile;
#[doc(hidden)]
pub mod protocol;
mod remote;
pub mod transport;
mod value;

pub use call::{Call, Wait};
pub use counters::Counters;
pub use error::{CallError, Error, ErrorKind};
pub use export::{Export, Exporter, export};
pub use remote::{Entry, Remote, bind, bind_timeout};
pub use value::Value;
#[doc(hidden)]
pub use value::read as __read_value;
