//! What is refused as too large or too deep. Each limit is far above what real systems need.

/// Systems inside systems, through any number of files.
pub const SYSTEM_DEPTH: usize = 256;
/// Elements, connectors and connections in the second and later instances of systems. Beyond
/// this, an instance takes the units of the first, unless what is around it can change them.
pub const LISTED_REPETITIONS: usize = 50_000;
/// The same, beyond which the system is refused.
pub const REPETITIONS: usize = 1_000_000;
/// Packages inside one package, at all depths.
pub const PACKAGES: usize = 1000;
/// How deep the folders of a package are searched for files that no system refers to.
pub const FOLDER_DEPTH: usize = 32;
