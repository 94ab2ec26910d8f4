"""Compares the results.json of a simulation with that of the same study on MPI."""

import json
import math
import pathlib
import sys

TASKS = {"cholesky", "interior-point", "multipivot", "network"}
DYNAMIC = ("work-stealing", "central")  # What they send depends on the clock.


def traffic(run: dict) -> dict[str, list[int]]:
    counts = ("calls", "messages", "bytes")
    return {name: [phase[key] for key in counts] for name, phase in run["phases"].items()}


def compare(simulated: dict, measured: dict) -> None:
    settings = measured["settings"]
    assert settings == simulated["settings"], settings
    assert measured["status"] == "ok" and measured["check"]["passed"], measured
    assert measured["clock"] == "measured" and "clock" not in simulated, settings
    sent, expected = traffic(measured), traffic(simulated)
    if settings.get("scheduler") in DYNAMIC:
        del sent["factor"], expected["factor"]
    assert sent == expected, (sent, expected)
    assert measured.get("files") == simulated.get("files"), settings
    phases = sum(phase["time"] for phase in measured["phases"].values())
    assert measured["time"] > 0 and math.isclose(phases, measured["time"]), measured
    if "solution" in simulated:
        ours, theirs = measured["solution"], simulated["solution"]
        assert math.isclose(ours["objective"], theirs["objective"], rel_tol=1e-7), settings


def main() -> None:
    simulated, measured = (json.loads(pathlib.Path(p).read_text())["runs"] for p in sys.argv[1:])
    assert {run["settings"]["task"] for run in measured} == TASKS
    for pair in zip(simulated, measured, strict=True):
        compare(*pair)
    print(f"{len(measured)} runs agree")


if __name__ == "__main__":
    main()
