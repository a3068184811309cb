//! Archives, encodings, XML and unit definitions. Internal to unitcheck, with no stable API.
