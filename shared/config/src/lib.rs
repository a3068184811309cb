//! Configuration files. Internal to unitcheck, with no stable API.
