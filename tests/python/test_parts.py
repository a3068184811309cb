"""FMUs that real exporters build, in real masters. `.ci/python` installs what these need."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import fmpy
import numpy as np
import pytest
import unitcheck
from libcosimpy.CosimExecution import CosimExecution
from libcosimpy.CosimObserver import CosimObserver

HERE = Path(__file__).parent
PARTS = HERE / "parts"


def run(*command, **options):
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE, **options).stdout


def report(*command, **options):
    done = subprocess.run(
        [*command, "--format", "json"], check=False, stdout=subprocess.PIPE, **options
    )
    return json.loads(done.stdout)


def errors(report):
    return {each["code"] for each in report["diagnostics"] if each["severity"] == "error"}


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    """A folder with the system, and the FMUs that OpenModelica exports."""
    folder = tmp_path_factory.mktemp("system")
    shutil.copy(PARTS / "SystemStructure.ssd", folder)

    def export(name, home):
        # With an index of its own and no `uses`, OpenModelica stays off the network.
        libraries = home / ".openmodelica" / "libraries"
        libraries.mkdir(parents=True)
        (libraries / "index.json").write_text('{"libs":{}}')
        shutil.copy(PARTS / f"{name}.mo", home)
        (home / "export.mos").write_text(
            f'loadFile("{name}.mo", uses=false);'
            f'buildModelFMU({name}, version="2.0", fmuType="cs", platforms={{"static"}});'
            "getErrorString();"
        )
        omc = shlex.split(os.environ.get("OMC", "omc"))
        output = run(*omc, "export.mos", cwd=home, env={**os.environ, "HOME": str(home)})
        assert (home / f"{name}.fmu").exists(), output
        shutil.copy(home / f"{name}.fmu", folder)

    names = ["Car", "Cruise", "Tank"]
    with ThreadPoolExecutor() as pool:
        list(pool.map(export, names, [tmp_path_factory.mktemp(name) for name in names]))
    return folder


def test_a_repaired_export_has_no_errors_and_the_same_results(exported, tmp_path):
    original, copy, source = exported / "Tank.fmu", tmp_path / "Tank.fmu", PARTS / "Tank.mo"
    before = report("fmu-check", original, "--source", source)
    assert errors(before) == {"unit-definition-mismatch", "derivative-unit-mismatch"}
    after = report("fmu-check", original, "--source", source, "--fix", copy)["summary"]
    assert (after["errors"], after["warnings"]) == (0, 0)
    assert report("fmu-check", copy)["summary"]["verdict"] == "complete"
    old, new = (fmpy.simulate_fmu(str(path), stop_time=10) for path in (original, copy))
    np.testing.assert_array_equal(old, new)
    assert new["p"][-1] == pytest.approx(1.3e5)


def test_a_script_is_wrong_as_it_stands_and_right_with_a_link(exported):
    printed = run(sys.executable, PARTS / "couple.py", cwd=exported)
    assert printed == "as it stands: 335 km/h\nwith the link: 99 km/h\n"
    assert printed in (HERE.parents[1] / "docs" / "api.md").read_text()


def final_speed(system):
    """In km/h, after two minutes in libcosim."""
    execution = CosimExecution.from_ssp_file(str(system), step_size=int(0.1e9))
    observer = CosimObserver.create_last_value()
    execution.add_observer(observer)
    assert execution.simulate_until(int(120e9))
    car = execution.slave_index_from_instance_name("car")
    [v] = [each.reference for each in execution.slave_variables(car) if each.name == b"v"]
    return 3.6 * observer.last_real_values(car, [v])[0]


def test_a_master_that_converts_nothing_is_right_after_explicit_conversions(exported, tmp_path):
    source = ["--source", PARTS]
    assert "conversion-required" in [each.code for each in unitcheck.check(exported).findings]
    fixed = report(
        "ssp-check", exported, *source, "--fix", tmp_path / "fixed", "--explicit-conversions"
    )
    assert (fixed["summary"]["errors"], fixed["summary"]["warnings"]) == (0, 0)
    assert final_speed(exported) == pytest.approx(335, abs=1)
    assert final_speed(tmp_path / "fixed") == pytest.approx(99.4, abs=0.1)


@pytest.mark.cargo_fmi
def test_a_rust_fmu_gets_its_units_from_its_manifest(tmp_path):
    example = shutil.copytree(
        HERE.parent / "example", tmp_path / "example", ignore=shutil.ignore_patterns("target")
    )
    crate = example / "cruise-fmu"
    environment = {key: value for key, value in os.environ.items() if key != "CARGO_TARGET_DIR"}
    run("cargo", "clippy", "--quiet", "--", "-D", "warnings", cwd=crate, env=environment)
    run("cargo", "fmi", "--package", "cruise-fmu", "bundle", cwd=crate, env=environment)
    built = crate / "target" / "fmu" / "cruise_fmu.fmu"
    assert not any(
        each.unit for each in fmpy.read_model_description(built, validate=False).modelVariables
    )

    checked = report("cargo", "modelica", "check", cwd=crate)
    found = [(each["code"], each["subject"]) for each in checked["diagnostics"]]
    assert found == [("conversion-required", "vehicle.v -> cruise.measured")]
    assert checked["summary"]["errors"] == 1
    assert checked["connections"][0]["factor"] == pytest.approx(3.6)

    copy = tmp_path / "cruise.fmu"
    assert report("fmu-check", built, "--fix", copy, cwd=crate)["summary"]["verdict"] == "complete"
    inputs = {"wanted": 100, "measured": 90}
    assert fmpy.simulate_fmu(str(copy), stop_time=1, start_values=inputs)["force"][-1] == 1200
