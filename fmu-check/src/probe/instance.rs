//! One way to drive an instance of FMI 2 or 3, for co-simulation or model exchange.

use std::error::Error;

use fmi::EventFlags;
use fmi::fmi2::import::Fmi2Import;
use fmi::fmi3::import::Fmi3Import;
use fmi::fmi3::{Fmi3Model, GetSet};
use fmi::traits::{FmiImport, FmiInstance, FmiModelExchange};
use fmi::{fmi2, fmi3};
use tempfile::TempDir;
use unitcheck_artifact::xml::escape;
use unitcheck_fmi::{Kind, Version};

use super::plan::Readable;

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const NAME: &str = "probe";
/// Event iterations beyond this many are taken not to end.
const EVENT_ROUNDS: usize = 100;

/// What instantiation needs to know.
pub struct Interface {
    pub version: Version,
    pub co_simulation: bool,
    /// An FMU with clocks must be told that the importer handles events.
    pub has_clocks: bool,
    pub identifier: String,
    pub token: String,
    /// The number of continuous states.
    pub states: usize,
}

pub trait Instance {
    fn initialize(&mut self, time: f64) -> Outcome;
    fn read(&mut self, variable: Readable) -> Outcome<Vec<f64>>;
    /// Returns whether the simulation can go on.
    fn step(&mut self, time: f64, size: f64) -> Outcome<bool>;
    fn finish(&mut self) -> Outcome;
}

impl Interface {
    /// Loads the binary of an unpacked FMU, and hands an instance to `work`.
    pub fn run(&self, folder: TempDir, work: impl FnOnce(&mut dyn Instance) -> Outcome) -> Outcome {
        let states = self.states;
        if self.version == Version::Two {
            let import: Fmi2Import = self.import(folder, "2.0", "guid")?;
            return match self.co_simulation {
                true => work(&mut Stepped(
                    import.instantiate_cs(NAME, false, false)?,
                    false,
                )),
                false => work(&mut Integrated(
                    import.instantiate_me(NAME, false, false)?,
                    states,
                    false,
                )),
            };
        }
        let import: Fmi3Import = self.import(folder, "3.0", "instantiationToken")?;
        match self.co_simulation {
            true => {
                let instance =
                    import.instantiate_cs(NAME, false, false, self.has_clocks, false, &[])?;
                work(&mut Stepped(instance, self.has_clocks))
            }
            false => work(&mut Integrated(
                import.instantiate_me(NAME, false, false)?,
                states,
                false,
            )),
        }
    }

    /// The `fmi` crate refuses many descriptions that exporters write, so it gets only what it needs.
    fn import<I: FmiImport>(&self, folder: TempDir, version: &str, token_name: &str) -> Outcome<I> {
        let kind = if self.co_simulation {
            "CoSimulation"
        } else {
            "ModelExchange"
        };
        let (token, identifier) = (escape(&self.token), escape(&self.identifier));
        let description = format!(
            "<fmiModelDescription fmiVersion=\"{version}\" modelName=\"{NAME}\" {token_name}=\"{token}\">\
             <{kind} modelIdentifier=\"{identifier}\"/><ModelVariables/><ModelStructure/></fmiModelDescription>"
        );
        let import = I::new(folder, &description)?;
        let binary = import.shared_lib_path(&self.identifier)?;
        if !import.archive_path().join(&binary).is_file() {
            return Err(format!(
                "the FMU has no binary for this platform, `{}`",
                binary.display()
            )
            .into());
        }
        Ok(import)
    }
}

fn refused(status: impl std::fmt::Debug) -> Box<dyn Error> {
    format!("a call returned the status `{status:?}`").into()
}

fn initialize(instance: &mut impl FmiInstance, time: f64) -> Outcome {
    instance
        .enter_initialization_mode(None, time, None)
        .map_err(refused)?;
    instance
        .exit_initialization_mode()
        .map(drop)
        .map_err(refused)
}

trait Values: FmiInstance {
    fn values(&mut self, variable: Readable) -> Outcome<Vec<f64>>;
}

impl<Tag: fmi::traits::InstanceTag> Values for fmi2::instance::Instance<Tag> {
    fn values(&mut self, variable: Readable) -> Outcome<Vec<f64>> {
        let mut value = vec![f64::NAN];
        fmi2::instance::Common::get_real(self, &[variable.reference], &mut value)
            .map_err(refused)?;
        Ok(value)
    }
}

impl<Tag: fmi::traits::InstanceTag> Values for fmi3::instance::Instance<Tag> {
    fn values(
        &mut self,
        Readable {
            variable,
            reference,
            length,
        }: Readable,
    ) -> Outcome<Vec<f64>> {
        if variable.kind == Kind::Float32 {
            let mut values = vec![f32::NAN; length];
            self.get_float32(&[reference], &mut values)
                .map_err(refused)?;
            return Ok(values.into_iter().map(f64::from).collect());
        }
        let mut values = vec![f64::NAN; length];
        self.get_float64(&[reference], &mut values)
            .map_err(refused)?;
        Ok(values)
    }
}

trait DoStep: Values {
    fn advance(&mut self, time: f64, size: f64) -> Outcome<bool>;

    /// Returns whether the simulation can go on.
    fn leave_event_mode(&mut self) -> Outcome<bool> {
        Ok(true)
    }
}

impl DoStep for fmi2::instance::InstanceCS {
    fn advance(&mut self, time: f64, size: f64) -> Outcome<bool> {
        fmi2::instance::CoSimulation::do_step(self, time, size, true)
            .map(|_| true)
            .map_err(refused)
    }
}

impl DoStep for fmi3::instance::InstanceCS {
    fn advance(&mut self, time: f64, size: f64) -> Outcome<bool> {
        let (mut event, mut ends, mut early, mut reached) = (false, false, false, time);
        fmi3::CoSimulation::do_step(
            self,
            time,
            size,
            true,
            &mut event,
            &mut ends,
            &mut early,
            &mut reached,
        )
        .map_err(refused)?;
        Ok(!ends && !early && !event)
    }

    fn leave_event_mode(&mut self) -> Outcome<bool> {
        let is_settled = settle(|flags| {
            fmi3::Common::update_discrete_states(self, flags)
                .map(drop)
                .map_err(refused)
        })?;
        if is_settled {
            fmi3::CoSimulation::enter_step_mode(self).map_err(refused)?;
        }
        Ok(is_settled)
    }
}

/// Iterates an event, and returns whether it ended with the simulation still going.
fn settle(mut update: impl FnMut(&mut EventFlags) -> Outcome) -> Outcome<bool> {
    for _ in 0..EVENT_ROUNDS {
        let mut flags = EventFlags::default();
        update(&mut flags)?;
        if flags.terminate_simulation || !flags.discrete_states_need_update {
            return Ok(!flags.terminate_simulation);
        }
    }
    Ok(false)
}

/// Co-simulation, in which the binary integrates: the instance, and whether it is in event mode.
struct Stepped<I>(I, bool);

impl<I: DoStep> Instance for Stepped<I> {
    fn initialize(&mut self, time: f64) -> Outcome {
        initialize(&mut self.0, time)
    }

    fn read(&mut self, variable: Readable) -> Outcome<Vec<f64>> {
        self.0.values(variable)
    }

    fn step(&mut self, time: f64, size: f64) -> Outcome<bool> {
        if std::mem::take(&mut self.1) && !self.0.leave_event_mode()? {
            return Ok(false);
        }
        self.0.advance(time, size)
    }

    fn finish(&mut self) -> Outcome {
        self.0.terminate().map(drop).map_err(refused)
    }
}

/// Model exchange, by Euler's method: the instance, its number of states, and whether it has
/// left the first event.
struct Integrated<I>(I, usize, bool);

impl<I: Values + FmiModelExchange> Integrated<I> {
    fn leave_first_event(&mut self) -> Outcome<bool> {
        let is_settled = settle(|flags| {
            self.0
                .update_discrete_states(flags)
                .map(drop)
                .map_err(refused)
        })?;
        if is_settled {
            self.0.enter_continuous_time_mode().map_err(refused)?;
        }
        Ok(is_settled)
    }
}

impl<I: Values + FmiModelExchange> Instance for Integrated<I> {
    fn initialize(&mut self, time: f64) -> Outcome {
        initialize(&mut self.0, time)
    }

    fn read(&mut self, variable: Readable) -> Outcome<Vec<f64>> {
        self.0.values(variable)
    }

    fn step(&mut self, time: f64, size: f64) -> Outcome<bool> {
        if !std::mem::replace(&mut self.2, true) && !self.leave_first_event()? {
            return Ok(false);
        }
        let (mut states, mut rates) = (vec![0.0; self.1], vec![0.0; self.1]);
        self.0.get_continuous_states(&mut states).map_err(refused)?;
        self.0
            .get_continuous_state_derivatives(&mut rates)
            .map_err(refused)?;
        states
            .iter_mut()
            .zip(rates)
            .for_each(|(state, rate)| *state += size * rate);
        self.0.set_time(time + size).map_err(refused)?;
        self.0.set_continuous_states(&states).map_err(refused)?;
        let (mut event, mut ends) = (false, false);
        self.0
            .completed_integrator_step(true, &mut event, &mut ends)
            .map_err(refused)?;
        Ok(!event && !ends)
    }

    fn finish(&mut self) -> Outcome {
        self.0.terminate().map(drop).map_err(refused)
    }
}
