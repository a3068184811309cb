//! SSP systems and their unit rules. Internal to unitcheck, with no stable API.
