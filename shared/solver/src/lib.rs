//! Solver for unit equations. Internal to unitcheck, with no stable API.
