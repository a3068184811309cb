//! FMI model descriptions and their unit rules. Internal to unitcheck, with no stable API.
