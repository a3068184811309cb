//! The native half of the Python module `unitcheck`. The other half gives it its types.
#![cfg(feature = "python")]

use std::path::PathBuf;

use pyo3::exceptions::{PyException, PyRuntimeError};
use pyo3::prelude::*;
use unitcheck_driver::{Environment, Request, Session, Subject};
use unitcheck_report::Diagnostic;
use unitcheck_report::output::{self, Tool, View};
use unitcheck_units::UnitSystem;

pyo3::create_exception!(
    unitcheck,
    Error,
    PyException,
    "The base of this module's exceptions."
);
pyo3::create_exception!(
    unitcheck,
    InputError,
    Error,
    "An input or the configuration cannot be read."
);
pyo3::create_exception!(
    unitcheck,
    UnitError,
    Error,
    "Units do not convert, or are not known."
);

/// Runs `work` without the interpreter lock, on threads of its own: those of a lasting pool would
/// be missing in a process that `multiprocessing` forks.
fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    py.detach(|| {
        let pool = rayon::ThreadPoolBuilder::new().build();
        pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?
            .install(work)
    })
}

fn session(request: Request) -> Session {
    let cargo_flags = vec!["--offline".to_owned()];
    Session::new(
        Request {
            cargo_flags,
            ..request
        },
        Environment::of_process(),
    )
}

/// The exception with the finding as the tools show it.
fn raise(fault: &Diagnostic) -> PyErr {
    let message = output::render(fault, false);
    match fault.fatal {
        true => InputError::new_err(message),
        false => UnitError::new_err(message),
    }
}

/// The report as JSON, and as text for people.
#[pyfunction]
fn check(
    py: Python<'_>,
    paths: Vec<PathBuf>,
    config: Option<PathBuf>,
    libraries: Vec<PathBuf>,
) -> PyResult<(String, String)> {
    detached(py, || {
        let session = session(Request {
            paths,
            config,
            libraries,
            ..Request::default()
        });
        let report = session.report(session.project());
        if let Some(fault) = report.diagnostics.iter().find(|finding| finding.fatal) {
            return Err(raise(fault));
        }
        let (view, mut json, mut text) = (View::new(Tool::SspCheck), Vec::new(), Vec::new());
        output::json(&report, &view, &mut json)?;
        output::human(&report, &view, &mut text)?;
        Ok((String::from_utf8(json)?, String::from_utf8(text)?))
    })
}

/// The factor, the offset and the two units.
#[pyfunction]
fn connection(
    py: Python<'_>,
    sender: (PathBuf, String),
    receiver: (PathBuf, String),
    config: Option<PathBuf>,
) -> PyResult<(f64, f64, Option<String>, Option<String>)> {
    detached(py, || {
        let paths = vec![sender.0.clone(), receiver.0.clone()];
        let session = session(Request {
            subject: Subject::Fmus,
            paths,
            config,
            ..Request::default()
        });
        let ends = [&sender, &receiver].map(|(fmu, variable)| (&**fmu, &**variable));
        let coupling = session
            .project()
            .and_then(|project| session.couple(&project, ends));
        let unitcheck_ssp::Coupling {
            conversion,
            units: [from, to],
        } = coupling.map_err(|fault| raise(&fault))?;
        Ok((conversion.factor, conversion.offset, from, to))
    })
}

/// The factor and the offset.
#[pyfunction]
fn conversion(from_unit: &str, to_unit: &str, difference: bool) -> PyResult<(f64, f64)> {
    let conversion = unitcheck_ssp::convert([from_unit, to_unit], difference, &UnitSystem::si());
    conversion
        .map(|way| (way.factor, way.offset))
        .map_err(UnitError::new_err)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Error, InputError, UnitError, check, connection, conversion};
}
