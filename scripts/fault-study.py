#!/usr/bin/python3 -B
"""Plants faults in copies of the DOLFINx example, and prints the tables of docs/diagnose.md.

It takes about 20 minutes. Finished runs are kept in the folder, and a second call reuses them.
The exit status is 1 if a fault passes or gets a wrong name, or if a right run gets a finding.
"""

import argparse
import itertools
import json
import subprocess
import sys
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "cli"))

import planted  # noqa: E402
import program  # noqa: E402

FAMILIES = {"Shear": "tube-neo-hookean-transient-fluid-transient-solid", "Wave": "tube-wave",
            "Manufactured": planted.PRESET}
# With their coarsest --divisions and the keys that keep the runs short
RIGHT_CASES: dict[str, tuple[str, list[str]]] = {
    "channel-neo-hookean-transient-fluid-transient-solid": ("2,6,2", ["fluid.viscosity=0.1"]),
    "channel-wave": ("4,2,1", []),
    "channel-manufactured-st-venant-kirchhoff": ("8,2,1", []),
    "channel-manufactured-neo-hookean": ("8,2,1", []),
    "tube-linear-transient-fluid-transient-solid": ("1,3,1,2", ["fluid.viscosity=0.3"]),
    "tube-wave-free": ("2,1,1,2", []),
    "tube-manufactured-st-venant-kirchhoff": ("4,1,1,2", []),
}


class Trials:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.environment = program.solver_environment(folder / "cache")
        self.wrong: list[str] = []

    def report(self, *arguments: object) -> Any:
        file = self.folder / "report.json"
        result = subprocess.run([program.PROGRAM, *map(str, arguments), "--json", file],
                                capture_output=True, text=True)
        if result.returncode > 1:
            sys.exit(result.stderr)
        return json.loads(file.read_text())

    def solve(self, key: str, changes: list[tuple[str, str]], refine: int) -> tuple[Path, Path]:
        result = self.folder / key / f"run{refine}"
        if not (result / "done").exists():
            planted.solve(self.folder / key, changes, refine, self.environment)
            (result / "done").touch()
        return self.folder / key / f"case{refine}.json", result

    def diagnose(self, key: str, changes: list[tuple[str, str]], refine: int = 2) -> Any:
        return self.report("diagnose", *self.solve(key, changes, refine))

    def require(self, holds: bool, what: str) -> bool:
        if not holds:
            self.wrong.append(what)
        return holds

    def is_silent(self, diagnosis: Any, what: str) -> bool:
        return self.require(diagnosis["checked"] and not diagnosis["findings"] and
                            not diagnosis["unexplained"] and "suspicion" not in diagnosis, what)

    def order(self, key: str) -> str:
        """The lower of the velocity's and the displacement's, on the finest pair of meshes."""
        runs = [self.solve(key, planted.FAULTS[key][2], refine) for refine in (1, 2, 4)]
        names = ("fluid.velocity", "solid.displacement")
        study = self.report("converge", runs[0][0], *(result for _, result in runs),
                            *(f"--expect={name}=3" for name in names))
        self.require(not study["passed"], f"converge passes {key}")
        return f"{min(study['orders'][name]['pairwise'][-1] for name in names):.1f}"

    def naming(self, key: str, linear: bool) -> str:
        name, _, changes = planted.FAULTS[key]
        findings = (self.diagnose("q1-" + key, changes + planted.STABILISED, 4) if linear
                    else self.diagnose(key, changes))["findings"]
        self.require(findings[0]["fault"] == name if findings else linear, f"the name of {key}")
        if not findings:
            return "no finding"
        self.require(linear or planted.is_named(findings[0], key), f"the size of {key}")
        return f"{findings[0]['factor']:.3g}" if "factor" in findings[0] else "named"

    def print_faults(self) -> None:
        seen = [self.report("info", program.case(preset))["exercised"]
                for preset in FAMILIES.values()]
        print("| Fault | Planted factor |", " | ".join(FAMILIES), "| Order | Quadratic | Linear |")
        print("|---" * 8 + "|")
        for key, (name, factor, _) in planted.FAULTS.items():
            print("|", " | ".join([
                f"`{name}`", "" if factor is None else f"{factor:.3g}",
                *("yes" if name in terms else "" for terms in seen),
                self.order(key) if key in planted.TRIED else "",
                self.naming(key, False), self.naming(key, True)]), "|", flush=True)

    def print_hard_faults(self) -> None:
        found = 0
        for pair in planted.PAIRS:
            changes = [change for key in pair for change in planted.FAULTS[key][2]]
            findings = self.diagnose("+".join(pair), changes)["findings"][:2]
            found += self.require(all(any(planted.is_named(finding, key) for finding in findings)
                                      for key in pair), f"the pair {pair}")
        print(f"Pairs found: {found} of {len(planted.PAIRS)}")
        found = 0
        for key, (equation, changes) in planted.STRANGERS.items():
            diagnosis = self.diagnose(key, changes)
            found += self.require(
                not diagnosis["findings"] and diagnosis["unexplained"] == [equation], key)
        print(f"Other faults, with their equation and no name: {found} of {len(planted.STRANGERS)}")

    def print_right_runs(self) -> None:
        variants: dict[str, Any] = {"right": [], "euler": planted.EULER,
                                    "q1-right": planted.STABILISED}
        silent = [self.is_silent(self.diagnose(key, changes, refine), f"{key} {refine}")
                  for key, changes in variants.items() for refine in (1, 2, 4)]
        for preset, scheme, refine in itertools.product(RIGHT_CASES, ("euler", "bdf2"), (1, 2, 3)):
            divisions, keys = RIGHT_CASES[preset]
            result = self.folder / f"{preset}-{scheme}-{refine}"
            case = [program.case(preset), *(f"--set={key}" for key in keys),
                    *program.sets(time={"end": 0.5, "steps": 10 * refine})]
            if not (result / "done").exists():
                program.run("solve", *case, "--scheme", scheme, "--divisions", divisions,
                            "--refine", refine, "--order", 2, "-o", result,
                            "--part", "quarter" if preset.startswith("tube") else "half")
                (result / "done").touch()
            silent.append(self.is_silent(self.report("diagnose", *case, result), result.name))
        print(f"Right runs without a finding: {sum(silent)} of {len(silent)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    trials = Trials(folder)
    trials.print_right_runs()
    trials.print_hard_faults()
    trials.print_faults()
    if trials.wrong:
        sys.exit("Wrong: " + "; ".join(trials.wrong))


if __name__ == "__main__":
    main()
