//! What is refused as too large or too deep. Each limit is far above what real files need.

/// Bytes of one XML document, after inflating.
pub const XML_BYTES: u64 = 400_000_000;
/// Elements inside elements.
pub const XML_DEPTH: usize = 256;
/// Archives inside archives, the outermost included.
pub const ARCHIVE_DEPTH: usize = 8;
/// Bytes of a compressed archive inside an archive, after inflating.
pub const INNER_ARCHIVE_BYTES: u64 = 4_000_000_000;
/// Bytes of an FMU that are unpacked to run it.
pub const UNPACKED_BYTES: u64 = 4_000_000_000;
/// Bytes of all Modelica source in an archive that holds a component's class, after inflating.
pub const MODELICA_BYTES: u64 = 100_000_000;
/// Folders inside folders of an FMU that is unpacked. Deeper ones are taken for a circle of links.
pub const UNPACKED_DEPTH: usize = 64;
