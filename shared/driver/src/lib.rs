//! One session: finds the inputs, and runs every checker. Internal to unitcheck, with no stable API.

mod cargo;
mod component;
mod environment;
mod mend;
mod one_file;
mod repair;
mod request;
mod session;
mod setup;
mod sources;
mod supplied;
mod watch;
mod workspace;

pub use environment::Environment;
pub use mend::{Mended, refusal};
pub use request::{Request, Subject};
pub use session::Session;
pub use setup::{Needed, Supply};
pub use unitcheck_artifact::Copying;
pub use unitcheck_files::Files;
pub use watch::Watch;
