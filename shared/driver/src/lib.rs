//! Finds a workspace's inputs and runs every checker. Internal to unitcheck, with no stable API.

mod cargo;
mod check;
mod request;
mod workspace;

pub use check::check;
pub use request::Request;
