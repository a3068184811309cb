//! The findings on random libraries are the same with and without the cache, on any threads.

use std::cell::Cell;
use std::fmt::Write;

use unitcheck_config::Config;
use unitcheck_frontend::library::{Library, Parsed};
use unitcheck_report::{Diagnostic, Progress, Report};

use crate::check;

thread_local! {
    /// Every instance is solved afresh.
    pub(super) static IS_OFF: Cell<bool> = const { Cell::new(false) };
}

const UNITS: [&str; 6] = ["m", "mm", "s", "m/s", "1", "degC"];
const LEVELS: usize = 4;
const WIDTH: usize = 20;

/// A linear congruential generator, so that a seed names one library for good.
struct Random(u64);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    fn pick<'t>(&mut self, all: &[&'t str]) -> &'t str {
        all[self.below(all.len())]
    }

    fn attributes(&mut self) -> String {
        match self.below(12) {
            0 | 1 | 6..=8 => format!("(unit=\"{}\")", self.pick(&UNITS)),
            2 => "(unit=text)".into(),
            3 => format!("(start={})", self.pick(&["1", "y", "2*x"])),
            4 => format!("(displayUnit=\"{}\")", self.pick(&UNITS)),
            5 => format!("(quantity=\"{}\")", self.pick(&["Length", "Time"])),
            _ => String::new(),
        }
    }

    fn expression(&mut self) -> &'static str {
        self.pick(&[
            "y",
            "k*y",
            "y^n",
            "der(y)",
            "c*y",
            "max(y, c)",
            "y/g",
            "M.q",
            "f(y)",
            "shared",
            "pair[n]",
            "if on then y else time",
            "y + 273.15",
        ])
    }

    /// Each kind of modification that can change a solution, at any depth.
    fn modification(&mut self, level: usize) -> String {
        match self.below(if level > 0 { 16 } else { 13 }) {
            0 => format!("on={}", self.pick(&["true", "false", "not on"])),
            1 => format!("n={}", self.pick(&["1", "2", "n"])),
            2 => format!("k={}", self.pick(&["1", "1000", "1e-3", "k"])),
            3 => format!("text=\"{}\"", self.pick(&UNITS)),
            4 => format!("g={}", self.pick(&["1", "1000", "x"])),
            5 => format!("c={}", self.pick(&["2", "9.81", "M.q"])),
            6 => format!(
                "redeclare package M = {}",
                self.pick(&["Long", "Late", "M"])
            ),
            7 => format!("redeclare Real z{}", self.attributes()),
            8 => format!("x={}", self.pick(&["1", "x", "y"])),
            9 => format!("{}(fixed=false)", self.pick(&["on", "n", "k"])),
            10..=12 => format!("{}{}", self.pick(&["x", "y"]), self.attributes()),
            _ => format!(
                "{}({})",
                self.pick(&["a", "b"]),
                self.modification(level - 1)
            ),
        }
    }

    fn class(&mut self, level: usize, number: usize) -> String {
        let mut text = format!("model C{level}_{number}\n  extends Base;\n");
        let (x, y, value) = (self.attributes(), self.attributes(), self.expression());
        let prefix = self.pick(&["inner", "outer", ""]);
        writeln!(
            text,
            "  Real x{x} = {value};\n  Real y{y};\n  {prefix} Real shared;"
        )
        .unwrap();
        for name in ["a", "b"].into_iter().filter(|_| level > 0) {
            let (class, modification) = (self.below(WIDTH / 4), self.modification(level - 1));
            let condition = self.pick(&["", "", " if on"]);
            writeln!(
                text,
                "  C{}_{class} {name}({modification}){condition};",
                level - 1
            )
            .unwrap();
        }
        let other = if level > 0 {
            self.pick(&["a.x", "b.y", "a.z"])
        } else {
            "z"
        };
        let (first, second) = (self.expression(), self.expression());
        writeln!(
            text,
            "equation\n  if on then\n    z = {first};\n  else\n    {other} = {second};\n  end if;"
        )
        .unwrap();
        text + &format!("end C{level}_{number};\n")
    }
}

fn library(seed: u64) -> String {
    let mut random = Random(seed);
    let classes = (0..LEVELS * WIDTH).map(|at| random.class(at / WIDTH, at % WIDTH));
    format!(
        r#"package P
package Long constant Real q(unit="m") = 1; end Long;
package Late constant Real q(unit="s") = 1; end Late;
function f input Real u; output Real v; algorithm v := u*u; end f;
partial model Base
  replaceable package M = Long;
  parameter Boolean on = true;
  parameter Integer n = 1;
  parameter String text = "m";
  parameter Real k(unit="1") = 1, g = 1e-3;
  constant Real c = 0.5;
  Real pair[2](unit={{"m", "s"}});
  replaceable Real z;
end Base;
{}end P;"#,
        classes.collect::<String>()
    )
}

fn outcome(mut report: Report) -> (Vec<Diagnostic>, Vec<String>) {
    report.diagnostics.sort();
    let classes = report.classes.iter().map(|class| format!("{class:?}"));
    (report.diagnostics.clone(), classes.collect())
}

#[test]
fn neither_the_cache_nor_the_threads_change_a_finding() {
    let mut count = 0;
    for seed in 0..20 {
        let (config, text) = (Config::default(), library(seed));
        config.files.insert("P.mo", text.clone().into_bytes());
        let library = Library::new(&[config.files.place("P.mo")], &config, &Parsed::default());
        let run = |threads, is_off| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
            let pool = pool
                .start_handler(move |_| IS_OFF.set(is_off))
                .build()
                .unwrap();
            outcome(pool.install(|| check::check(&library, &config, None, &Progress::default())))
        };
        let uncached = run(1, true);
        for cached in [run(1, false), run(3, false)] {
            let differing = cached
                .0
                .iter()
                .zip(&uncached.0)
                .find(|(one, other)| one != other);
            assert!(cached == uncached, "seed {seed}: {differing:#?}\n{text}");
        }
        count += uncached.0.len();
    }
    assert!(count > 500, "the libraries hold only {count} faults");
}
