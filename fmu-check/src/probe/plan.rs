//! Which values are read. Parent and child derive the same plan from the description.

use unitcheck_artifact::parse_number;
use unitcheck_fmi::{Model, Variable};

/// Scalars beyond this many, of start values or of states, are not probed.
const MAX_SCALARS: usize = 100_000;

/// A variable that can be read from the binary.
#[derive(Clone, Copy)]
pub struct Readable<'a> {
    pub variable: &'a Variable,
    pub reference: u32,
    /// How many scalars it holds.
    pub length: usize,
}

pub struct Plan<'a> {
    /// Variables with a unit and an exact start value, and that value for each scalar.
    pub starts: Vec<(Readable<'a>, Vec<f64>)>,
    /// States, each with its derivative.
    pub pairs: Vec<[Readable<'a>; 2]>,
    pub left_out: usize,
}

impl<'a> Readable<'a> {
    pub fn new(model: &Model, variable: &'a Variable) -> Option<Self> {
        let length = model
            .shape(variable)?
            .into_iter()
            .try_fold(1, u64::checked_mul)?;
        let length = usize::try_from(length)
            .ok()
            .filter(|length| (1..=MAX_SCALARS).contains(length))?;
        let reference = variable.value_reference?;
        variable.kind.is_float().then_some(Self {
            variable,
            reference,
            length,
        })
    }
}

impl<'a> Plan<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut plan = Self {
            starts: Vec::new(),
            pairs: Vec::new(),
            left_out: 0,
        };
        let (mut start_scalars, mut state_scalars) = (0, 0);
        let fits = |total: &mut usize, length: usize| {
            *total += length;
            *total <= MAX_SCALARS
        };
        for variable in &model.variables {
            let own = Readable::new(model, variable);
            if has_exact_start(model, variable) {
                let own = own.filter(|own| fits(&mut start_scalars, own.length));
                match own.and_then(|own| Some((own, start_values(model, own)?))) {
                    Some(start) => plan.starts.push(start),
                    None => plan.left_out += 1,
                }
            }
            if let Some(state) = model.state_of(variable) {
                let pair = Readable::new(model, state)
                    .zip(own)
                    .filter(|(state, own)| state.length == own.length);
                match pair.filter(|(state, _)| fits(&mut state_scalars, state.length)) {
                    Some(pair) => plan.pairs.push(pair.into()),
                    None => plan.left_out += 1,
                }
            }
        }
        plan
    }
}

/// An `approx` start value is only a guess for the solver.
fn has_exact_start(model: &Model, variable: &Variable) -> bool {
    let is_exact = || {
        let element = model
            .document
            .element_at(model.span(variable).range().start);
        element.is_ok_and(|element| matches!(element.get("initial"), None | Some("exact")))
    };
    variable.own_unit().is_some() && variable.start.is_some() && is_exact()
}

fn start_values(model: &Model, readable: Readable) -> Option<Vec<f64>> {
    let tag = model.typed_tag(readable.variable)?;
    let words = tag.get("start")?.split_whitespace();
    let values: Vec<f64> = words
        .map(|word| parse_number(word).ok())
        .collect::<Option<_>>()?;
    match values[..] {
        [each] => Some(vec![each; readable.length]),
        _ => (values.len() == readable.length).then_some(values),
    }
}
