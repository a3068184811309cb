//! The values of a library's unit constants, and how values change from one choice to another.

use unitcheck_frontend::tree::Class;
use unitcheck_units::{Dimension, Exponent, UnitSystem};

use super::Constants;
use crate::env::Env;

/// Beyond this relative difference, two factors are not the same.
const NOISE: f64 = 1e-9;

/// The constants of one package, under one or two records of base constants.
pub struct ConstantTable {
    pub package: String,
    /// Reads and shows the system's dimensions.
    pub system: UnitSystem,
    /// The full names of the records that the package offers.
    pub choices: Vec<String>,
    /// The record in force; `None` if the package has none.
    pub bases: Option<String>,
    /// The record to convert to.
    pub to: Option<String>,
    pub constants: Vec<Constant>,
}

/// A value is `None` if it cannot be evaluated.
pub struct Constant {
    pub name: String,
    pub dimension: Option<Dimension>,
    pub value: Option<f64>,
    pub converted: Option<f64>,
}

impl Constant {
    /// From one choice to the other, for every quantity that this constant measures.
    pub fn factor(&self) -> Option<f64> {
        Some(self.converted? / self.value?).filter(|factor| factor.is_normal())
    }
}

/// How the values of one dimension change from one choice to the other.
pub struct Scaling {
    pub factor: f64,
    /// The constants of that dimension that change otherwise, as one that is chosen freely does.
    pub exceptions: Vec<String>,
}

impl ConstantTable {
    /// `None` unless the dimension is a product of those of the constants. The earliest count.
    pub fn scaling(&self, dimension: &Dimension) -> Option<Scaling> {
        let mut independent: Vec<(Dimension, f64)> = Vec::new();
        for constant in &self.constants {
            let known = constant.dimension.clone().zip(constant.factor());
            let rest = known.and_then(|known| eliminate(known, &independent));
            independent.extend(rest.filter(|(rest, _)| !rest.is_one()));
        }
        let (rest, inverse) = eliminate((dimension.clone(), 1.0), &independent)?;
        let factor = Some(inverse.recip()).filter(|factor| rest.is_one() && factor.is_normal())?;
        let differs = |constant: &&Constant| {
            constant.dimension.as_ref() == Some(dimension)
                && constant
                    .factor()
                    .is_some_and(|own| (own / factor - 1.0).abs() > NOISE)
        };
        let exceptions = self.constants.iter().filter(differs);
        Some(Scaling {
            factor,
            exceptions: exceptions.map(|constant| constant.name.clone()).collect(),
        })
    }
}

/// Gaussian elimination: divides by powers of the rows until the first base of each is gone.
fn eliminate(start: (Dimension, f64), rows: &[(Dimension, f64)]) -> Option<(Dimension, f64)> {
    rows.iter()
        .try_fold(start, |(dimension, factor), (row, by)| {
            let (base, exponent) = row.iter().next()?;
            let power = dimension.exponent(base) / exponent;
            let rest = dimension.div(&row.pow(power).ok()?).ok()?;
            Some((rest, factor / by.powf(float(power))))
        })
}

pub(super) fn float(exponent: Exponent) -> f64 {
    f64::from(*exponent.numer()) / f64::from(*exponent.denom())
}

/// A table for each configured package that is there and has the records named.
pub(crate) fn tables<'a>(
    env: &'a Env<'a>,
    bases: Option<&str>,
    to: Option<&str>,
) -> Result<Vec<ConstantTable>, String> {
    let (mut tables, mut refusals) = (Vec::new(), Vec::new());
    for (at, system) in env.config.unit_systems.iter().enumerate() {
        let Some(package) = &system.constants else {
            continue;
        };
        let table = Constants::of(env, at, None)
            .ok_or_else(|| format!("there is no package `{package}` here"))
            .and_then(|constants| table(constants, UnitSystem::natural(&system.bases), bases, to));
        match table {
            Ok(table) => tables.push(table),
            Err(refusal) => refusals.push(refusal),
        }
    }
    match (tables.is_empty(), refusals.is_empty()) {
        (false, _) => Ok(tables),
        (true, false) => Err(refusals.join("; ")),
        (true, true) => {
            Err("no `[[unit-systems]]` entry of the configuration has `constants`".to_owned())
        }
    }
}

fn table(
    constants: Constants<'_>,
    system: UnitSystem,
    bases: Option<&str>,
    to: Option<&str>,
) -> Result<ConstantTable, String> {
    let choose = |name| choice(constants, name);
    let (bases, to) = (bases.map(choose).transpose()?, to.map(choose).transpose()?);
    let mut evaluator = constants.evaluator(bases);
    let mut other = to.map(|to| constants.evaluator(Some(to)));
    let rows = constants.all().into_iter().map(|constant| Constant {
        name: constant.name.to_string(),
        dimension: constants.dimension(constant),
        value: evaluator
            .variable(constant)
            .and_then(|value| value.number()),
        converted: other
            .as_mut()
            .and_then(|other| other.variable(constant)?.number()),
    });
    Ok(ConstantTable {
        package: constants.package.class.full_name(),
        system,
        choices: constants
            .choices()
            .into_iter()
            .map(Class::full_name)
            .collect(),
        bases: bases.or(constants.declared_bases()).map(Class::full_name),
        to: to.map(Class::full_name),
        constants: rows.collect(),
    })
}

/// One of the package's own records by the end of its name, or any other by its full name.
fn choice<'a>(constants: Constants<'a>, name: &str) -> Result<&'a Class<'a>, String> {
    let (choices, ending) = (constants.choices(), format!(".{name}"));
    let package = constants.package.class;
    let offered = choices
        .iter()
        .copied()
        .find(|record| record.full_name().ends_with(&ending));
    let elsewhere = || {
        constants
            .env
            .tree
            .global_class(&crate::split_name(name), package.root)
    };
    let found = offered
        .or_else(elsewhere)
        .filter(|record| constants.is_bases(record));
    found.ok_or_else(|| {
        let names: Vec<_> = choices
            .iter()
            .map(|record| record.name().as_str())
            .collect();
        let offer = match names[..] {
            [] => "which declares no replaceable record".to_owned(),
            _ => format!("which offers {}", names.join(", ")),
        };
        format!(
            "`{name}` is no record of base constants for `{}`, {offer}",
            package.full_name()
        )
    })
}
