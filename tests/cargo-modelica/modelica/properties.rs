//! Laws that hold for generated models.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::support::{Run, Sandbox, faulty_model};

const BASES: [&str; 3] = ["m", "s", "kg"];
type Exponents = [i32; 3];

/// Variables 0 to 2 have the base units. Each further one has an equation over earlier ones.
#[derive(Clone, Debug)]
struct Model {
    dimensions: Vec<Exponents>,
    is_declared: Vec<bool>,
    /// A template over `{0}`, `{1}` and `{2}`, and the variables that stand there.
    equations: Vec<(&'static str, [usize; 3])>,
}

/// For each template: the powers of its two operands and of time in its result.
const TEMPLATES: [(&str, [i32; 3]); 6] = [
    ("{0} = {1}*{2}", [1, 1, 0]),
    ("{0}*{2} = 2*{1}", [1, -1, 0]),
    ("{0} = der({1}) + 1", [1, 0, -1]),
    ("der({0}) = max({1}, 0)", [1, 0, 1]),
    ("{0}*{0} = {1}^2*{2}^2", [1, 1, 0]),
    ("0 = if {2} > 0 then {0} - {1} else {0}", [1, 0, 0]),
];

fn models() -> impl Strategy<Value = Model> {
    let step = (
        0..TEMPLATES.len(),
        any::<[prop::sample::Index; 2]>(),
        any::<bool>(),
    );
    prop::collection::vec(step, 1..10).prop_map(|steps| {
        let mut model = Model {
            dimensions: vec![[1, 0, 0], [0, 1, 0], [0, 0, 1]],
            is_declared: vec![true; 3],
            equations: Vec::new(),
        };
        for (template, operands, is_declared) in steps {
            let (new, (text, powers)) = (model.dimensions.len(), TEMPLATES[template]);
            let [a, b] = operands.map(|operand| operand.index(new));
            let exponent = |base: usize| {
                let factors = [a, b, 1].map(|factor| model.dimensions[factor][base]);
                factors
                    .iter()
                    .zip(powers)
                    .map(|(own, power)| own * power)
                    .sum()
            };
            model.dimensions.push([0, 1, 2].map(exponent));
            model.is_declared.push(is_declared);
            model.equations.push((text, [new, a, b]));
        }
        model
    })
}

impl Model {
    /// `seed` renames the variables, and reorders declarations and equations.
    fn text(&self, class: &str, seed: u64) -> String {
        let scramble = |at: usize| (at as u64 + 1).wrapping_mul(seed | 1).rotate_left(17);
        let name = |at: usize| format!("v{}_{at}", scramble(at) % 97);
        let in_order = |lines: Vec<String>| {
            let mut lines: Vec<_> = lines.into_iter().enumerate().collect();
            lines.sort_by_key(|(at, _)| scramble(*at));
            lines.into_iter().map(|(_, line)| line).collect::<String>()
        };
        let declarations = self.dimensions.iter().enumerate().map(|(at, exponents)| {
            let factors = BASES
                .iter()
                .zip(exponents)
                .filter(|(_, exponent)| **exponent != 0);
            let factors: Vec<_> = factors
                .map(|(base, exponent)| format!("{base}{exponent}"))
                .collect();
            match (self.is_declared[at], factors.is_empty()) {
                (false, _) => format!("  Real {};\n", name(at)),
                (true, true) => format!("  Real {}(unit=\"1\");\n", name(at)),
                (true, false) => format!("  Real {}(unit=\"{}\");\n", name(at), factors.join(".")),
            }
        });
        let equations = self.equations.iter().map(|(template, variables)| {
            let fill =
                |text: String, at: usize| text.replace(&format!("{{{at}}}"), &name(variables[at]));
            (0..3).fold(format!("  {template};\n"), fill)
        });
        let (declarations, equations) = (
            in_order(declarations.collect()),
            in_order(equations.collect()),
        );
        format!("model {class}\n{declarations}equation\n{equations}end {class};\n")
    }

    /// The verdicts of the model as it is, and under each seed.
    fn verdicts(&self, seeds: [u64; 3]) -> Vec<Value> {
        let sandbox = Sandbox::new();
        for (at, seed) in [0].into_iter().chain(seeds).enumerate() {
            sandbox.write(&format!("M{at}.mo"), self.text(&format!("M{at}"), seed));
        }
        let json = sandbox.check(".").json();
        json["classes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|class| class["verdict"].clone())
            .collect()
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_sound_model_is_complete_under_any_names_and_order(model in models(), seeds: [u64; 3]) {
        prop_assert_eq!(model.verdicts(seeds), ["complete"; 4]);
    }

    #[test]
    fn a_wrong_dimension_is_always_caught(
        mut model in models(),
        chosen: prop::sample::Index,
        base in 0..3_usize,
        seeds: [u64; 3],
    ) {
        let (_, [variable, ..]) = *chosen.get(&model.equations);
        model.is_declared[variable] = true;
        model.dimensions[variable][base] += 1;
        prop_assert_eq!(model.verdicts(seeds), ["inconsistent"; 4]);
    }

    #[test]
    fn names_and_order_change_no_verdict(
        mut model in models(),
        undeclared in 0..3_usize,
        wrong: prop::sample::Index,
        seeds: [u64; 3],
    ) {
        model.is_declared[undeclared] = false;
        wrong.get_mut(&mut model.dimensions)[0] += 1;
        let verdicts = model.verdicts(seeds);
        prop_assert_eq!(&verdicts, &vec![verdicts[0].clone(); 4]);
    }
}

#[test]
fn the_report_is_the_same_for_any_thread_count_and_order_of_inputs() {
    let sandbox = Sandbox::new();
    sandbox.write("a/Part.mo", faulty_model("Part"));
    for at in 0..200 {
        let text = format!(
            "model M{at}\n  Part part;\n  Real y(unit=\"s{}\") = part.y;\nend M{at};\n",
            at % 3 + 1
        );
        sandbox.write(&format!("b/M{at}.mo"), text);
    }
    let report = |threads: &str, inputs: &str| {
        let mut command = sandbox.command(&format!("check {inputs} --format json"));
        Run::of(command.env("RAYON_NUM_THREADS", threads))
    };
    let single = report("1", "a b");
    assert_eq!(single.files().len(), 134);
    assert_eq!(single.stdout, report("4", "b a").stdout);
}
