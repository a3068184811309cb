//! The control law of the crate `cruise`, as an FMU of FMI 3.

use fmi::fmi3::{Fmi3Error, Fmi3Res};
use fmi_export::FmuModel;
use fmi_export::fmi3::{Context, DefaultLoggingCategory, UserModel};

#[derive(FmuModel, Default, Debug)]
#[model(co_simulation = true, user_model = false)]
struct Cruise {
    #[variable(causality = Input, start = 100.0)]
    wanted: f64,
    #[variable(causality = Input, start = 0.0)]
    measured: f64,
    #[variable(causality = Output, initial = Calculated)]
    force: f64,
}

impl UserModel for Cruise {
    type LoggingCategory = DefaultLoggingCategory;

    fn calculate_values(&mut self, _: &dyn Context<Self>) -> Result<Fmi3Res, Fmi3Error> {
        self.force = cruise::force(self.wanted, self.measured);
        Ok(Fmi3Res::OK)
    }
}

fmi_export::export_fmu!(Cruise);
