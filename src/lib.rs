//! Ada's rendezvous for Rust.
