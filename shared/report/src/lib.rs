//! Diagnostics and their output formats. Internal to unitcheck, with no stable API.
