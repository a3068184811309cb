use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::Result;

const SMALL_MODEL: &str = "  import Modelica.Units.SI;
  Modelica.Blocks.Sources.Sine command(amplitude=24, f=1);
  Modelica.Electrical.Analog.Sources.SignalVoltage supply;
  Modelica.Electrical.Analog.Basic.Resistor resistor(R=0.5);
  Modelica.Electrical.Analog.Basic.Inductor inductor(L=0.05);
  Modelica.Electrical.Analog.Basic.RotationalEMF emf(k=0.1);
  Modelica.Electrical.Analog.Basic.Ground ground;
  Modelica.Mechanics.Rotational.Components.Inertia load(J=0.01);
  SI.Power power = emf.flange.tau*load.phi;
equation
  connect(command.y, supply.v);
  connect(supply.p, resistor.p);
  connect(resistor.n, inductor.p);
  connect(inductor.n, emf.p);
  connect(emf.n, supply.n);
  connect(supply.n, ground.p);
  connect(emf.flange, load.flange_a);
";

pub fn small_model(folder: &Path) -> Result<PathBuf> {
    class(folder, "model", "Drive", |out| {
        out.write_all(SMALL_MODEL.as_bytes())
    })
}

/// Each link has two unknowns when it is read. The known end comes last but one.
pub fn chain(folder: &Path, length: usize) -> Result<PathBuf> {
    class(folder, "model", "Chain", |out| {
        writeln!(
            out,
            r#"  Real x0(unit="m"), t(unit="s"), wrong(unit="kg");"#
        )?;
        (1..=length).try_for_each(|index| writeln!(out, "  Real x{index};"))?;
        writeln!(out, "equation")?;
        for index in (1..=length).rev() {
            let operator = ['*', '/'][index % 2];
            writeln!(out, "  x{index} = x{}{operator}t;", index - 1)?;
        }
        writeln!(out, "  wrong = x{length};")
    })
}

/// The leaves have no units of their own, so the unit must pass through all of them.
pub fn hierarchy(folder: &Path, depth: usize) -> Result<PathBuf> {
    class(folder, "package", "Hierarchy", |out| {
        writeln!(
            out,
            "  model Level0\n    Real u, y;\n  equation\n    y = 2*u;\n  end Level0;"
        )?;
        for level in 1..=depth {
            writeln!(
                out,
                "  model Level{level}\n    Level{} a, b;\n    Real u, y;",
                level - 1
            )?;
            writeln!(
                out,
                "  equation\n    a.u = u;\n    b.u = a.y;\n    y = b.y;\n  end Level{level};"
            )?;
        }
        writeln!(
            out,
            "  model Top\n    Level{depth} tree;\n    Real x(unit=\"m\"), wrong(unit=\"kg\");"
        )?;
        writeln!(
            out,
            "  equation\n    tree.u = x;\n    wrong = tree.y;\n  end Top;"
        )
    })
}

/// One class, with two to the power of `count` paths to the first class of the library beside it.
pub fn diamonds(folder: &Path, count: usize) -> Result<PathBuf> {
    class(folder, "package", "Diamonds", |out| {
        writeln!(
            out,
            "  model Joined0\n    Real x0(unit=\"m\");\n  end Joined0;"
        )?;
        for (below, level) in (0..count).zip(1..) {
            for side in ["Left", "Right"] {
                writeln!(out, "  model {side}{level}\n    extends Joined{below};")?;
                writeln!(
                    out,
                    "    Real in{side}{level} = x{below};\n  end {side}{level};"
                )?;
            }
            writeln!(
                out,
                "  model Joined{level}\n    extends Left{level};\n    extends Right{level};"
            )?;
            writeln!(
                out,
                "    Real x{level} = inLeft{level} + inRight{level};\n  end Joined{level};"
            )?;
        }
        Ok(())
    })?;
    class(folder, "model", "Top", |out| {
        writeln!(out, "  extends Diamonds.Joined{count};")?;
        writeln!(out, "  Real wrong(unit=\"kg\") = x{count};")
    })
}

/// Base units of the library's own, each with a class that takes it for a length.
pub fn definitions(folder: &Path, count: usize) -> Result<PathBuf> {
    // A unit's name has no digits.
    let name = |number: usize| -> String {
        number
            .to_string()
            .bytes()
            .map(|digit| char::from(digit - b'0' + b'a'))
            .collect()
    };
    class(folder, "package", "Definitions", |out| {
        (0..count).try_for_each(|at| writeln!(out, "  defineunit own_{};", name(at)))?;
        (0..count).try_for_each(|at| {
            writeln!(
                out,
                r#"  model M{at} Real x(unit="own_{}"), y(unit="m") = x; end M{at};"#,
                name(at)
            )
        })
    })
}

pub fn modifiers(folder: &Path, count: usize) -> Result<PathBuf> {
    class(folder, "package", "Modifiers", |out| {
        writeln!(out, "  model Wide")?;
        (0..count).try_for_each(|at| writeln!(out, "    Real x{at};"))?;
        writeln!(
            out,
            "  end Wide;\n  model Top\n    Real t(unit=\"s\");\n    Wide wide("
        )?;
        (1..count).try_for_each(|at| writeln!(out, "      x{at}(start=1) = t,"))?;
        writeln!(out, "      x0(unit=\"m\") = t);\n  end Top;")
    })
}

pub fn undeclared(folder: &Path, count: usize) -> Result<PathBuf> {
    copies(folder, count, "")
}

pub fn faults(folder: &Path, count: usize) -> Result<PathBuf> {
    copies(folder, count, r#"(unit="kg")"#)
}

/// Each copies a length of its own, so that no two faults have one cause.
fn copies(folder: &Path, count: usize, attributes: &str) -> Result<PathBuf> {
    class(folder, "model", "Copies", |out| {
        (0..count).try_for_each(|at| {
            writeln!(out, r#"  Real x{at}(unit="m"), y{at}{attributes} = x{at};"#)
        })
    })
}

fn class(
    folder: &Path,
    kind: &str,
    name: &str,
    body: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<PathBuf> {
    let path = folder.join(name).with_extension("mo");
    let mut out = BufWriter::new(File::create(&path)?);
    writeln!(out, "{kind} {name}")?;
    body(&mut out)?;
    writeln!(out, "end {name};")?;
    out.flush()?;
    Ok(path)
}
