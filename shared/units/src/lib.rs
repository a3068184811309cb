//! Unit algebra, grammars and conversions. Internal to unitcheck, with no stable API.
