"""Couples Car.fmu and Cruise.fmu, which lie in the current folder, for two minutes."""

from collections.abc import Callable
from tempfile import TemporaryDirectory
from typing import Any

import fmpy  # type: ignore[import-untyped]
import unitcheck


def start(path: str, folder: str) -> tuple[Any, dict[str, int]]:
    """An initialized instance, and the value reference of each variable."""
    description = fmpy.read_model_description(path)
    fmu = fmpy.instantiate_fmu(fmpy.extract(path, folder), description, "CoSimulation")
    fmu.setupExperiment(startTime=0)
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()
    return fmu, {variable.name: variable.valueReference for variable in description.modelVariables}


def final_speed(link: Callable[[float], float]) -> float:
    """The car's speed in km/h, if `link` passes it to the cruise control."""
    with TemporaryDirectory() as folder:
        car, of_car = start("Car.fmu", f"{folder}/car")
        cruise, of_cruise = start("Cruise.fmu", f"{folder}/cruise")
        for step in range(1200):
            [v] = car.getReal([of_car["v"]])
            cruise.setReal([of_cruise["measured"]], [link(v)])
            car.setReal([of_car["drive"]], cruise.getReal([of_cruise["force"]]))
            for fmu in (car, cruise):
                fmu.doStep(step * 0.1, 0.1)
        for fmu in (car, cruise):
            fmu.terminate()
            fmu.freeInstance()
    return unitcheck.convert(float(v), "m/s", "km/h")


if __name__ == "__main__":
    link = unitcheck.connection("Car.fmu", "v", "Cruise.fmu", "measured")
    print(f"as it stands: {final_speed(lambda v: v):.0f} km/h")
    print(f"with the link: {final_speed(link):.0f} km/h")
