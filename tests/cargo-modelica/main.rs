//! End-to-end tests of `cargo modelica`.

mod baseline;
mod browser;
mod configuration;
mod exports;
mod first_steps;
mod fix;
mod formats;
mod habits;
mod init;
mod lsp;
mod manual;
mod modelica;
mod natural;
mod rules;
mod search;
mod support;
mod triage;
mod unit;
mod windows;
mod workspace;
