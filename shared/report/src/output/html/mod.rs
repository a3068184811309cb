//! One self-contained page. All content is in the markup; the script only filters and zooms.

mod diagram;
mod findings;
mod layout;
mod library;
mod systems;

use std::fmt::{self, Display};
use std::io::{self, Write};

use super::View;
use super::text::{account, escape_controls, grouped};
use crate::{Item, Report, Severity, Triage};

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// Text from an input file, safe in an element and in a quoted attribute.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for piece in self.0.split_inclusive(['&', '<', '>', '"', '\n', '\t']) {
            let last = match piece.as_bytes().last() {
                Some(b'&') => "&amp;",
                Some(b'<') => "&lt;",
                Some(b'>') => "&gt;",
                Some(b'"') => "&quot;",
                Some(b'\n') => "\n",
                Some(b'\t') => "\t",
                _ => "",
            };
            let plain = &piece[..piece.len() - last.len().min(1)];
            write!(f, "{}{last}", escape_controls(plain))?;
        }
        Ok(())
    }
}

pub fn html(report: &Report, view: &View, out: &mut dyn Write) -> io::Result<()> {
    let (tool, verdict) = (view.tool.name(), report.verdict().name());
    write!(
        out,
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Units: {verdict} - {tool}</title>
<style>
{style}</style>
</head>
<body>
<header>
<h1>Units are <span class="{verdict}">{verdict}</span></h1>
<p>{account}</p>
</header>
"#,
        style = include_str!("page.css"),
        account = Text(&account(report)),
    )?;
    toolbar(report, out)?;
    writeln!(out, "<main>")?;
    // A diagram is the better start, unless there is something to mend.
    let is_urgent = report.count(Severity::Error) + report.count_triaged(Triage::Bug) > 0;
    if is_urgent {
        findings::section(&report.diagnostics, out)?;
    }
    systems::section(report, out)?;
    library::section(&report.classes, out)?;
    if !is_urgent {
        findings::section(&report.diagnostics, out)?;
    }
    let (version, script) = (env!("CARGO_PKG_VERSION"), include_str!("page.js"));
    writeln!(
        out,
        "</main>\n<footer>{tool} {version}</footer>\n<script>\n{script}</script>\n</body>\n</html>"
    )
}

fn toolbar(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<nav>")?;
    for (id, title, count) in [
        ("findings", "Findings", report.diagnostics.len()),
        ("systems", "Systems", report.checked.get(Item::System)),
        ("classes", "Classes", report.classes.len()),
    ] {
        if count > 0 || id == "findings" {
            let count = grouped(count);
            writeln!(out, r##"<a href="#{id}">{title} <b>{count}</b></a>"##)?;
        }
    }
    writeln!(
        out,
        r#"<input id="search" type="search" aria-label="Search" placeholder="Search findings, connections and classes">"#
    )?;
    writeln!(out, "</nav>")
}
