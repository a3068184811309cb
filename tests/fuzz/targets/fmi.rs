//! The FMI reader, its rules and its repairs, on a model description or an archive.

#![no_main]

use unitcheck_artifact::Repairs;
use unitcheck_driver::Files;
use unitcheck_fmi::Fmu;
use unitcheck_report::Report;
use unitcheck_units::UnitSystem;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (folder, path) = unitcheck_fuzz::lay_out(data, "modelDescription.xml", "input.fmu");
    let read = |path| {
        Fmu::read(
            &Files::on_disk(folder.path()).place(path),
            &UnitSystem::si(),
        )
    };
    let fmu = match read(&path) {
        Ok(fmu) => fmu,
        Err(error) => return unitcheck_fuzz::print(&Report::from(error.into_diagnostic())),
    };
    unitcheck_fuzz::print(&fmu.report);

    let mut repairs = Repairs::default();
    fmu.repair(&mut repairs);
    let copy = folder
        .path()
        .join("copy")
        .with_extension(path.extension().unwrap_or_default());
    let files = Files::on_disk(folder.path());
    let write = |contents| files.copy((&path, &copy), &contents, false);
    if repairs.render().and_then(write).is_ok() {
        read(&copy).expect("a repaired copy is as readable as its original");
    }
});
