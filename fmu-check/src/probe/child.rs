//! The child process: unpacks the FMU into its working folder, runs it and records values.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use unitcheck_artifact::{Element, Error, parse_boolean, parse_number};
use unitcheck_driver::Environment;
use unitcheck_fmi::{Fmu, Model, Version};
use unitcheck_report::{Rule, Span, guarded};
use unitcheck_units::UnitSystem;

use super::CHILD_FLAG;
use super::instance::{Instance, Interface, Outcome};
use super::plan::{Plan, Readable};
use super::record::{Ending, Recorder};

/// Steps in one run.
const STEPS: u32 = 50;
const DEFAULT_STEP: f64 = 1e-3;

struct Experiment {
    start: f64,
    /// The step size of each run.
    steps: Vec<f64>,
    /// A slow binary gets no further step after this, so that it is not taken to hang.
    deadline: Instant,
}

/// Does the child's work, if this process is one.
pub fn run_if_asked() -> Option<ExitCode> {
    let mut arguments = std::env::args_os().skip(1);
    arguments.next().filter(|flag| flag == CHILD_FLAG)?;
    let path = PathBuf::from(arguments.next()?);
    let limit = Duration::from_millis(arguments.next()?.to_str()?.parse().ok()?);
    let deadline = Instant::now().checked_add(limit / 3)?;
    let recorded = Recorder::create(Path::new(".")).and_then(|recorder| {
        // The `fmi` crate panics when the binary lacks a function.
        let outcome = guarded(
            "",
            || Span::file("", None),
            || run(&path, deadline, &recorder),
        );
        recorder.end(&match outcome {
            Ok(Ok(())) => Ending::Done,
            Ok(Err(error)) => failure(error),
            Err(_) => Ending::Failed("it lacks a function that the standard requires".into()),
        })
    });
    Some(if recorded.is_ok() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

fn failure(error: Box<dyn std::error::Error>) -> Ending {
    let cause = error.to_string();
    match error
        .downcast::<Error>()
        .map(|own| own.into_diagnostic().rule)
    {
        Ok(Rule::LimitExceeded) => Ending::Beyond(cause),
        _ => Ending::Failed(cause),
    }
}

fn run(path: &Path, deadline: Instant, recorder: &Recorder) -> Outcome {
    let fmu = Fmu::read(
        &Environment::of_process().files.place(path),
        &UnitSystem::si(),
    )?;
    let root = fmu.model.document.tree(&mut Vec::new())?;
    let (interface, element) = interface(&fmu.model, &root)?;
    let experiment = experiment(&root, element, interface.co_simulation, deadline);
    let folder = tempfile::tempdir_in(std::env::current_dir()?)?;
    if !fmu.root.join("binaries").is_folder() {
        return Err("the FMU has no `binaries` folder".into());
    }
    for part in ["modelDescription.xml", "binaries", "resources"] {
        fmu.root.join(part).unpack(&folder.path().join(part))?;
    }
    recorder.call("being loaded and instantiated")?;
    interface.run(folder, |instance| {
        measure(instance, &Plan::new(&fmu.model), &experiment, recorder)
    })
}

fn interface<'e, 'a>(
    model: &Model,
    root: &'e Element<'a>,
) -> Outcome<(Interface, &'e Element<'a>)> {
    let element = root
        .child("CoSimulation")
        .or_else(|| root.child("ModelExchange"));
    let element = element.ok_or("it offers neither co-simulation nor model exchange")?;
    // The identifier names the file to load, so it must not lead out of the FMU.
    let is_name = |name: &&str| !name.is_empty() && !name.contains(['/', '\\', ':']);
    let identifier = element
        .get("modelIdentifier")
        .filter(is_name)
        .ok_or("its `modelIdentifier` is no name")?;
    let interface = Interface {
        version: model.version,
        co_simulation: element.name == "CoSimulation",
        has_clocks: root
            .child("ModelVariables")
            .is_some_and(|list| list.child("Clock").is_some()),
        identifier: identifier.to_owned(),
        token: root
            .get("guid")
            .or(root.get("instantiationToken"))
            .unwrap_or_default()
            .to_owned(),
        states: root
            .child("ModelStructure")
            .map_or(0, |structure| count_states(model, structure)),
    };
    Ok((interface, element))
}

fn count_states(model: &Model, structure: &Element) -> usize {
    if model.version == Version::Two {
        return structure
            .child("Derivatives")
            .map_or(0, |list| list.children.len());
    }
    let length = |entry: &Element| {
        let derivative = model.referenced(entry.get("valueReference")?.trim().parse().ok()?)?;
        Some(Readable::new(model, derivative)?.length)
    };
    structure
        .all("ContinuousStateDerivative")
        .filter_map(length)
        .sum()
}

/// First steps short enough for fast states, then the FMU's own, which a fixed-step solver needs.
fn experiment(
    root: &Element,
    interface: &Element,
    co_simulation: bool,
    deadline: Instant,
) -> Experiment {
    let number = |element: Option<&Element>, name| {
        parse_number(element?.get(name)?)
            .ok()
            .filter(|n| n.is_finite())
    };
    let defaults = root.child("DefaultExperiment");
    let step = number(defaults, "stepSize").or(number(Some(interface), "fixedInternalStepSize"));
    let step = step.filter(|step| *step > 0.0).unwrap_or(DEFAULT_STEP);
    let may_vary = interface
        .get("canHandleVariableCommunicationStepSize")
        .map(parse_boolean)
        == Some(Ok(true));
    let steps = match (co_simulation, may_vary) {
        (true, true) => vec![step / f64::from(STEPS), step],
        (true, false) => vec![step],
        // Euler's method is unstable on a stiff model but for very short steps.
        (false, _) => vec![step.min(DEFAULT_STEP) / f64::from(STEPS)],
    };
    Experiment {
        start: number(defaults, "startTime").unwrap_or(0.0),
        steps,
        deadline,
    }
}

fn measure(
    instance: &mut dyn Instance,
    plan: &Plan,
    experiment: &Experiment,
    recorder: &Recorder,
) -> Outcome {
    recorder.call("initializing")?;
    instance.initialize(experiment.start)?;
    recorder.call("giving its start values")?;
    recorder.starts(&read(
        instance,
        plan.starts.iter().map(|(variable, _)| variable),
    )?)?;
    recorder.call("stepping")?;
    simulate(instance, plan, experiment, recorder)?;
    recorder.call("terminating")?;
    instance.finish()
}

fn simulate(
    instance: &mut dyn Instance,
    plan: &Plan,
    experiment: &Experiment,
    recorder: &Recorder,
) -> Outcome {
    let mut time = experiment.start;
    for &size in &experiment.steps {
        recorder.run()?;
        recorder.sample(time, &read(instance, plan.pairs.iter().flatten())?)?;
        for _ in 0..STEPS {
            let goes_on = instance.step(time, size)?;
            if !goes_on || plan.pairs.is_empty() || Instant::now() > experiment.deadline {
                return Ok(());
            }
            time += size;
            recorder.sample(time, &read(instance, plan.pairs.iter().flatten())?)?;
        }
    }
    Ok(())
}

fn read<'a>(
    instance: &mut dyn Instance,
    variables: impl Iterator<Item = &'a Readable<'a>>,
) -> Outcome<Vec<f64>> {
    let mut values = Vec::new();
    for &variable in variables {
        values.extend(instance.read(variable)?);
    }
    Ok(values)
}
