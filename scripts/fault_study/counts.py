"""Compares the reports with the truth. Each count prints a Markdown table and lists its misses."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from .trial import Report, Trial

LARGEST_UNCERTAINTY = 0.002  # Of a factor of the manufactured channel, on the default levels
LEAST_SHARE_WITHIN = 0.99  # Of right solvers' factors, within their uncertainty of 1
LAG_TOLERANCE = 0.15  # In steps; it tells half a step from a whole one.


@dataclass
class Outcome:
    trial: Trial
    study: Report
    single_runs: list[Report]

    @property
    def diagnosis(self) -> Report:
        return self.study.get("diagnosis") or {}

    @property
    def findings(self) -> list[Report]:
        return self.diagnosis.get("findings", [])


def print_table(heads: list[str], rows: Sequence[Sequence[object]]) -> None:
    print("| " + " | ".join(heads) + " |\n" + "|---" * len(heads) + "|")
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |")
    print()


def describe(finding: Report) -> str:
    sizes = [f"{finding[key]:.4g}{unit}" for key, unit in (("factor", ""), ("steps", " steps"))
             if finding.get(key) is not None]
    return " ".join([f"`{finding['fault']}`", *sizes])


def accusations(diagnosis: Report) -> list[str]:
    return [*map(describe, diagnosis.get("findings", [])), *diagnosis.get("unexplained", []),
            *(["a suspicion"] if diagnosis.get("suspicion") else [])]


def measured_factors(report: Report) -> dict[str, Report]:
    return {name: factor for name, factor in (report.get("factors") or {}).items()
            if factor.get("value") is not None and factor.get("uncertainty") is not None}


def is_within(factor: Report) -> bool:
    return abs(factor["value"] - 1) <= factor["uncertainty"]


def right(outcomes: list[Outcome]) -> list[str]:
    misses: list[str] = []
    outliers: list[str] = []
    columns = ["Studies", "Passed", "Single runs", "Accused", "Factors", "Within their uncertainty"]
    counts: dict[str, list[int]] = {}
    for outcome in outcomes:
        name = outcome.trial.name
        judged = {name: (outcome.study, outcome.diagnosis)} | {
            f"{name}, level {level}": (run, run)
            for level, run in enumerate(outcome.single_runs, 1)}
        accused = [f"{where} is accused of {', '.join(said)}"
                   for where, (_, diagnosis) in judged.items() if (said := accusations(diagnosis))]
        factors = {f"{where}: {term}": factor for where, (report, _) in judged.items()
                   for term, factor in measured_factors(report).items()}
        outside = [f"{where} is {factor['value']:.5g} ± {factor['uncertainty']:.2g}"
                   for where, factor in factors.items() if not is_within(factor)]
        misses += accused
        outliers += outside
        row = [1, outcome.study["passed"], len(outcome.single_runs), len(accused), len(factors),
               len(factors) - len(outside)]
        label = outcome.trial.solver.label
        counts[label] = [a + b for a, b in zip(counts.get(label, [0] * len(row)), row)]
    total = [sum(row[i] for row in counts.values()) for i in range(len(columns))]
    print_table(["Solver", *columns],
                [[label, *row] for label, row in (counts | {"All": total}).items()])
    print("".join(f"- {outlier}\n" for outlier in outliers))
    *_, measured, within = total
    if within < LEAST_SHARE_WITHIN * measured or not measured:
        misses.append(f"only {within} of {measured} factors are within their uncertainty of 1")
    return misses


def has_size(finding: Report, factor: float | None, steps: float | None) -> bool:
    """A factor must be right to a quarter of its distance from 1, and to 0.05 at most."""
    def is_near(key: str, value: float, tolerance: float) -> bool:
        return finding.get(key) is not None and abs(finding[key] - value) <= tolerance

    return ((factor is None or is_near("factor", factor, min(abs(factor - 1) / 4, 0.05)))
            and (steps is None or is_near("steps", steps, LAG_TOLERANCE)))


def is_found_first(outcome: Outcome) -> bool:
    mistake = outcome.trial.mistake
    names = {mistake.fault: mistake.factor} | mistake.synonyms
    return any(first["fault"] in names and has_size(first, names[first["fault"]], mistake.steps)
               for first in outcome.findings[:1])


def planted_as(mistake: Any) -> str:
    return describe({"fault": mistake.fault, "factor": mistake.factor, "steps": mistake.steps})


def faults(outcomes: list[Outcome]) -> list[str]:
    print_table(["Mistake", "Planted", "Verdict", "Findings", "Found first"], [
        [outcome.trial.name, planted_as(outcome.trial.mistake), outcome.study["verdict"],
         ", ".join(map(describe, outcome.findings)) or "none",
         "yes" if is_found_first(outcome) else "**no**"] for outcome in outcomes])
    print(f"Found first: {sum(map(is_found_first, outcomes))} of {len(outcomes)}\n")
    return [f"{outcome.trial.name} " + ("passes" if is_found_first(outcome) else "is not named")
            for outcome in outcomes if outcome.study["passed"] or not is_found_first(outcome)]


def fine(outcomes: list[Outcome]) -> list[str]:
    misses, rows = [], []
    for outcome in outcomes:
        if outcome.trial.mistake is not None:
            continue
        name, factors = outcome.trial.name, measured_factors(outcome.study)
        uncertainty, term = max(((factor["uncertainty"], term) for term, factor in factors.items()),
                                default=(float("inf"), "none"))
        rows.append([name, len(factors), f"{uncertainty:.3%}", f"`{term}`"])
        if uncertainty > LARGEST_UNCERTAINTY:
            misses.append(f"{name} measures {term} only to {uncertainty:.3%}")
        if said := accusations(outcome.diagnosis):
            misses.append(f"{name} is accused of {', '.join(said)}")
    print_table(["Right solver", "Factors", "Largest uncertainty", "Of"], rows)
    return misses + faults([each for each in outcomes if each.trial.mistake is not None])


def false_claims(outcome: Outcome) -> list[str]:
    """Every name is false. So is a suspicion, since it says that the equations hold."""
    broken = set(outcome.trial.mistake.equations)
    if any(equation.startswith("interface.") for equation in broken):
        broken.add("interface")
    return [claim for claim in accusations(outcome.diagnosis) if claim not in broken]


def strangers(outcomes: list[Outcome]) -> list[str]:
    print_table(["Mistake", "Breaks", "Verdict", "Placed in", "False"], [
        [outcome.trial.name, ", ".join(outcome.trial.mistake.equations), outcome.study["verdict"],
         ", ".join(outcome.diagnosis.get("unexplained", [])) or "nothing",
         ", ".join(false_claims(outcome))] for outcome in outcomes])
    honest = [outcome for outcome in outcomes if not false_claims(outcome)]
    placed = sum(bool(outcome.diagnosis.get("unexplained")) for outcome in honest)
    print(f"No false name or place: {len(honest)} of {len(outcomes)}; {placed} have a true place\n")
    return [f"{outcome.trial.name} gets {', '.join(false_claims(outcome))}"
            for outcome in outcomes if false_claims(outcome)]
