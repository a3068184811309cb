"""The module `unitcheck`, as installed."""

import multiprocessing
import subprocess
import sys
import threading
import time
from math import tau
from pathlib import Path

import numpy as np
import pytest
import unitcheck

EXAMPLE = Path(__file__).parents[1] / "example"
UNITS = {
    "m/s": 'm="1" s="-1"',
    "km/h": 'm="1" s="-1" factor="0.2777777777777778"',
    "K": 'K="1"',
    "degC": 'K="1" offset="273.15"',
    "rpm": 'rad="1" s="-1" factor="0.10471975511965977"',
    "Hz": 's="-1"',
    "mm": 'm="1"',
    "m": 'm="1"',
}


def describe(path, variables):
    units = "".join(
        f'<Unit name="{name}"><BaseUnit {base}/></Unit>' for name, base in UNITS.items()
    )
    path.write_text(
        f'<fmiModelDescription fmiVersion="3.0" modelName="Part"><UnitDefinitions>{units}'
        f"</UnitDefinitions><ModelVariables>{variables}</ModelVariables></fmiModelDescription>"
    )
    return path


@pytest.fixture
def part(tmp_path):
    """An FMU with a variable named after each unit. Its `mm` is defined wrongly."""
    variables = "".join(f'<Float64 name="{name}" unit="{name}"/>' for name in UNITS)
    variables += '<Float64 name="rise" unit="K" relativeQuantity="true"/><Float64 name="bare"/><Boolean name="on"/>'
    return describe(tmp_path / "partié.xml", variables)


def test_a_report_is_the_json_with_attributes():
    report = unitcheck.check(EXAMPLE / "system")
    assert (report.ok, report.verdict) == (True, "complete")
    [finding] = report.findings
    assert finding.code == finding["code"] == "conversion-required"
    assert finding.triage is None
    assert not hasattr(finding, "cod")
    converted = report.connections[-1]
    assert (converted.from_, converted.to) == ("vehicle.v", "cruise.measured")
    assert converted.factor == pytest.approx(3.6)
    assert "warning[conversion-required]" in str(report)


def test_an_error_is_no_exception(part):
    report = unitcheck.check(part)
    assert (report.ok, report.verdict) == (False, "inconsistent")
    assert [finding.subject for finding in report.findings] == ["mm"]


def test_modelica_is_checked_with_its_libraries(tmp_path):
    source = tmp_path / "M.mo"
    source.write_text("model M Car.Mass m; Car.Force f = m; end M;")
    report = unitcheck.check(source, libraries=[EXAMPLE / "models"])
    assert [finding.code for finding in report.findings] == ["unit-mismatch"]


def test_what_cannot_be_read_raises_the_tools_message(part, tmp_path):
    with pytest.raises(unitcheck.InputError, match=r"cannot read `.*absent\.fmu`"):
        unitcheck.check(part, tmp_path / "absent.fmu")
    with pytest.raises(unitcheck.InputError, match=r"absent\.fmu"):
        unitcheck.connection(part, "K", tmp_path / "absent.fmu", "K")
    (tmp_path / "unitcheck.toml").write_text("fmu-unit = []")
    with pytest.raises(unitcheck.InputError, match="did you mean `fmu-units`"):
        unitcheck.check(part)


@pytest.mark.parametrize(
    ("sender", "receiver", "value"),
    [
        ("m/s", "km/h", 72),
        ("degC", "K", 293.15),
        ("rpm", "Hz", 1 / 3),
        ("rise", "K", 20),
        ("mm", "mm", 20),
        ("on", "on", 20),
    ],
)
def test_a_link_converts(part, sender, receiver, value):
    assert unitcheck.connection(part, sender, part, receiver)(20) == pytest.approx(value)


@pytest.mark.parametrize(
    ("sender", "receiver", "words"),
    [
        ("m/s", "K", "differ in dimension"),
        ("m/s", "bare", "`bare` has no unit"),
        ("m/s", "km/hr", "did you mean `km/h`"),
        ("rise", "degC", "one is a difference"),
        ("mm", "m", "correct the definition of `mm`"),
    ],
)
def test_a_link_that_is_not_certain_is_refused(part, sender, receiver, words):
    with pytest.raises(unitcheck.UnitError, match=words):
        unitcheck.connection(part, sender, part, receiver)


def test_a_link_goes_by_supplied_units(part, tmp_path):
    table = "[[fmu-units]]\nmodel = 'Part'\nvariables = { bare = 'km/h', K = 'degC' }"
    (tmp_path / "unitcheck.toml").write_text(table)
    link = unitcheck.connection(str(part), "m/s", part, "bare")
    assert (link.factor, link.offset, link.to_unit) == (pytest.approx(3.6), 0, "km/h")
    with pytest.raises(unitcheck.UnitError, match="the configuration gives it `degC`"):
        unitcheck.connection(part, "K", part, "degC")


def test_numbers_lists_and_arrays_convert():
    assert unitcheck.convert(20, "degC", "K") == pytest.approx(293.15)
    assert unitcheck.convert(9, "°F", "K", difference=True) == pytest.approx(5)
    assert unitcheck.convert((1, 2), "Hz", "rad/s") == pytest.approx([tau, 2 * tau])
    speeds = np.array([[1, 2], [3, 4]])
    np.testing.assert_allclose(unitcheck.convert(speeds, "m/s", "km/h"), 3.6 * speeds)
    assert unitcheck.convert(np.ones(2, np.float32), "m", "mm").dtype == np.float32


@pytest.mark.parametrize(
    ("units", "words"),
    [
        (("m", "s"), "dimension"),
        (("blorp", "m"), "not known"),
        (("ounce", "kg"), "several"),
        (("%", "deg"), "ratio"),
        (("dB", "1"), "not known how"),
    ],
)
def test_a_conversion_that_is_not_certain_is_refused(units, words):
    with pytest.raises(unitcheck.UnitError, match=words):
        unitcheck.convert(1, *units)


def test_numpy_is_not_imported():
    script = (
        "import sys, unitcheck; unitcheck.convert(1, 'm', 'mm'); sys.exit('numpy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_other_threads_run_during_a_check(tmp_path):
    large = describe(tmp_path / "large.xml", '<Float64 name="x" unit="m"/>' * 100_000)
    events = []

    def work():
        events.append("begun")
        unitcheck.check(large)
        events.append("done")

    # With this interval a thread gives up the lock only of its own accord.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread = threading.Thread(target=work)
        thread.start()
        while not events:
            time.sleep(0)
        events.append("meanwhile")
        thread.join()
    finally:
        sys.setswitchinterval(interval)
    assert events == ["begun", "meanwhile", "done"]


def test_a_forked_process_can_check_and_send_its_report():
    report = unitcheck.check(EXAMPLE / "system")
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(unitcheck.check, [EXAMPLE / "system"]).get(60) == report
