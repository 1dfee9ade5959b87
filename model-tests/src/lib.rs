//! Holds the reference against the model, and the paper as printed against both.

pub mod lockstep;
pub mod paper;
pub mod queue;
