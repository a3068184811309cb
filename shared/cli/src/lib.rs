//! Command-line options that the three tools share. Internal to unitcheck, with no stable API.
