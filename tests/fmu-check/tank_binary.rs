//! The binary of an FMU for the probe's tests: a draining tank, for FMI 2 and 3, with
//! co-simulation and model exchange. The instantiation token names the fault that it has.
#![allow(non_snake_case, clippy::missing_safety_doc)]

use std::ffi::{CStr, c_char};

const OK: i32 = 0;
const ERROR: i32 = 3;
/// The step of the solver under the fault `coarse`.
const COARSE_STEP: f64 = 0.01;

pub struct Tank {
    fault: String,
    level: f64,
    /// Time that has passed, but has not been integrated yet.
    pending: f64,
    is_in_event_mode: bool,
}

impl Tank {
    unsafe fn new(token: *const c_char) -> Option<Box<Self>> {
        let fault = unsafe { CStr::from_ptr(token) }
            .to_string_lossy()
            .into_owned();
        println!("a binary may write to standard output");
        let level = match fault.as_str() {
            "refuse" => return None,
            "millimetres" => 2000.0,
            "other-start" => 2.74,
            _ => 2.0,
        };
        Some(Box::new(Self {
            fault,
            level,
            pending: 0.0,
            is_in_event_mode: false,
        }))
    }

    fn rate(&self) -> f64 {
        -0.5 * self.level
    }

    fn value(&self, reference: u32) -> f64 {
        match (reference, self.fault.as_str()) {
            (0, _) => self.level,
            (1, "km/h") => 3.6 * self.rate(),
            (1, _) => self.rate(),
            (_, "celsius") => 20.0,
            _ => 293.15,
        }
    }

    fn misbehave(&self) -> i32 {
        match self.fault.as_str() {
            "crash" => std::process::abort(),
            "hang" => std::thread::sleep(std::time::Duration::from_secs(600)),
            _ => {}
        }
        OK
    }

    fn step(&mut self, size: f64) -> i32 {
        if self.is_in_event_mode {
            return ERROR;
        }
        self.pending += size;
        if self.fault != "coarse" || self.pending >= COARSE_STEP {
            self.level += std::mem::take(&mut self.pending) * self.rate();
        }
        self.misbehave()
    }
}

/// Exports one function under several names. It declares only the leading arguments that it uses.
macro_rules! export {
    ($($name:ident),+: $arguments:tt -> $result:ty $body:block) => {
        $(#[unsafe(no_mangle)] pub unsafe extern "C" fn $name $arguments -> $result $body)+
    };
}

export!(fmi2Instantiate: (_name: usize, _kind: i32, guid: *const c_char) -> Option<Box<Tank>> {
    unsafe { Tank::new(guid) }
});
export!(fmi3InstantiateCoSimulation: (_name: usize, token: *const c_char, _resources: usize,
    _visible: bool, _logs: bool, uses_events: bool) -> Option<Box<Tank>> {
    let mut tank = unsafe { Tank::new(token) }?;
    tank.is_in_event_mode = uses_events;
    (uses_events == (tank.fault == "clocked")).then_some(tank)
});
export!(fmi3EnterStepMode: (tank: &mut Tank) -> i32 {
    if std::mem::take(&mut tank.is_in_event_mode) { OK } else { ERROR }
});
export!(fmi3InstantiateModelExchange:
    (_name: usize, token: *const c_char) -> Option<Box<Tank>> { unsafe { Tank::new(token) } });
export!(fmi2FreeInstance, fmi3FreeInstance: (_tank: Box<Tank>) -> () {});
export!(fmi2SetupExperiment, fmi2EnterInitializationMode, fmi2ExitInitializationMode, fmi2Terminate,
    fmi2EnterContinuousTimeMode, fmi2CompletedIntegratorStep, fmi2NewDiscreteStates,
    fmi3EnterInitializationMode, fmi3ExitInitializationMode, fmi3Terminate,
    fmi3EnterContinuousTimeMode, fmi3CompletedIntegratorStep, fmi3UpdateDiscreteStates:
    () -> i32 { OK });
export!(fmi2SetTime, fmi3SetTime: (tank: &Tank) -> i32 { tank.misbehave() });
export!(fmi2DoStep, fmi3DoStep: (tank: &mut Tank, _time: f64, size: f64) -> i32 { tank.step(size) });
export!(fmi2GetReal, fmi3GetFloat64: (tank: &Tank, reference: &u32, _count: usize, value: &mut f64) -> i32 {
    *value = tank.value(*reference);
    OK
});
export!(fmi3GetFloat32: (tank: &Tank, reference: &u32, _count: usize, values: &mut [f32; 2]) -> i32 {
    *values = [293.15, tank.value(*reference) as f32];
    OK
});
export!(fmi2GetContinuousStates, fmi3GetContinuousStates: (tank: &Tank, level: &mut f64) -> i32 {
    *level = tank.level;
    OK
});
export!(fmi2SetContinuousStates, fmi3SetContinuousStates: (tank: &mut Tank, level: &f64) -> i32 {
    tank.level = *level;
    OK
});
export!(fmi2GetDerivatives, fmi3GetContinuousStateDerivatives: (tank: &Tank, rate: &mut f64) -> i32 {
    *rate = tank.rate();
    OK
});
