//! The language server, over standard input and output.

mod client;
mod diagnostics;
mod requests;
