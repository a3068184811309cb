//! Verdicts and unit coverage, by package.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::Text;
use crate::output::text::grouped;
use crate::{Class, Verdict};

const VERDICTS: [Verdict; 3] = [
    Verdict::Complete,
    Verdict::Incomplete,
    Verdict::Inconsistent,
];

/// A package or a class, with the totals of all that it contains.
#[derive(Default)]
struct Tree<'a> {
    verdicts: [usize; 3],
    variables: usize,
    with_unit: usize,
    children: BTreeMap<&'a str, Tree<'a>>,
}

impl<'a> Tree<'a> {
    fn insert(&mut self, class: &'a Class) {
        let (mut node, mut is_quoted) = (self, false);
        let parts = class.name.split(move |c| {
            is_quoted ^= c == '\'';
            c == '.' && !is_quoted
        });
        for part in parts {
            node = node.children.entry(part).or_default();
            node.verdicts[class.verdict as usize] += 1;
            node.variables += class.variables;
            node.with_unit += class.with_unit;
        }
    }

    fn write_children(&self, prefix: &str, depth: usize, out: &mut dyn Write) -> io::Result<()> {
        // Packages first, as a file browser has folders first.
        let (packages, classes): (Vec<_>, Vec<_>) =
            (self.children.iter()).partition(|(_, child)| !child.children.is_empty());
        for (name, child) in packages {
            let is_alone = self.children.len() == 1;
            let open = if is_alone { " open" } else { "" };
            write!(out, r#"<details{open}><summary class="row">"#)?;
            child.write_cells(name, depth, out)?;
            writeln!(out, "</summary>")?;
            child.write_children(&format!("{prefix}{name}."), depth + 1, out)?;
            writeln!(out, "</details>")?;
        }
        for (name, child) in classes {
            let (prefix, short) = (Text(prefix), Text(name));
            write!(out, r#"<div class="row" data-name="{prefix}{short}">"#)?;
            child.write_cells(name, depth, out)?;
            writeln!(out, "</div>")?;
        }
        Ok(())
    }

    fn write_cells(&self, name: &str, depth: usize, out: &mut dyn Write) -> io::Result<()> {
        write!(
            out,
            r#"<span style="--depth:{depth}">{}</span>"#,
            Text(name)
        )?;
        let counts = VERDICTS.map(Verdict::name).into_iter().zip(self.verdicts);
        let counts: Vec<_> = counts.filter(|(_, count)| *count > 0).collect();
        if let ([(verdict, _)], true) = (counts.as_slice(), self.children.is_empty()) {
            write!(out, r#"<span class="wide {verdict}">{verdict}</span>"#)?;
        } else {
            write!(out, r#"<span class="bar">"#)?;
            for (verdict, count) in &counts {
                write!(out, r#"<i class="{verdict}" style="flex:{count}"></i>"#)?;
            }
            write!(out, "</span><span>")?;
            for (verdict, count) in counts {
                let count = grouped(count);
                write!(
                    out,
                    r#"<b class="{verdict}" title="{verdict}">{count}</b> "#
                )?;
            }
            write!(out, "</span>")?;
        }
        let Some(percent) = (self.with_unit * 100).checked_div(self.variables) else {
            return write!(out, r#"<span class="wide dim">no variables</span>"#);
        };
        write!(
            out,
            r#"<span class="bar"><i class="converted" style="width:{percent}%"></i></span><span>{percent}% <span class="dim">of {}</span></span>"#,
            grouped(self.variables),
        )
    }
}

pub(super) fn section(classes: &[Class], out: &mut dyn Write) -> io::Result<()> {
    if classes.is_empty() {
        return Ok(());
    }
    let mut tree = Tree::default();
    classes.iter().for_each(|class| tree.insert(class));
    writeln!(
        out,
        r#"<section id="classes"><h2>Classes</h2><div class="card tree">
<div class="row head"><span>Package or class</span><span class="wide"><span class="complete">complete</span> / <span class="incomplete">incomplete</span> / <span class="inconsistent">inconsistent</span></span><span class="wide">Variables with a unit</span></div>"#
    )?;
    tree.write_children("", 0, out)?;
    writeln!(out, "</div></section>")
}
