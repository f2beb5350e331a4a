"""What each design achieved, in a word and in a sentence."""

from ppipe.report.summary.measures import Measures
from ppipe.study.designs import BASELINE

ON_TARGET_DB = 1.0
NEAR_TARGET_DB = 3.0
AUDIBLE_GAIN_DB = 0.1


def judge(name: str, measures: Measures, baseline: Measures) -> tuple[str, str]:
    """The rating and the verdict. Each design is judged by what it was optimized for."""
    deviation = _deviation(measures)
    if deviation is None:
        return "off target", "Its response could not be compared with the target."
    if name == BASELINE:
        return "starting point", f"Before optimization: up to {deviation:.2f} dB off the target."
    if name == "power":
        return _judge_power(measures, baseline, deviation)
    system = measures.get("system", {}).get("max_deviation_db")
    if name == "system" and system is not None:
        return _rating(system), (
            f"With its motor and load it stays within {system:.2f} dB of the target level"
            f"{_against(baseline.get('system', {}).get('max_deviation_db'))}."
        )
    verdict = f"Stays within {deviation:.2f} dB of the target{_against(_deviation(baseline))}."
    if (change := measures.get("tolerance_change_db")) is not None:
        verdict += f" Manufacturing tolerances move it by up to {change:.2f} dB."
    return _rating(deviation), verdict


def _deviation(measures: Measures) -> float | None:
    """The worse of the two meshes: a gain that only the optimizer's own mesh shows is not real."""
    found = [measures["max_deviation_db"], measures.get("refined_max_deviation_db", 0.0)]
    return None if None in found else max(found)


def _rating(deviation: float) -> str:
    if deviation <= ON_TARGET_DB:
        return "on target"
    return "near target" if deviation <= NEAR_TARGET_DB else "off target"


def _against(baseline_deviation: float | None) -> str:
    return "" if baseline_deviation is None else f" (baseline: {baseline_deviation:.2f} dB)"


def _judge_power(measures: Measures, baseline: Measures, deviation: float) -> tuple[str, str]:
    gain = measures["mean_level_db"] - baseline["mean_level_db"]
    return "louder" if gain >= AUDIBLE_GAIN_DB else "no gain", (
        f"{abs(gain):.2f} dB {'louder' if gain >= 0 else 'quieter'} than the baseline on average. "
        f"Not optimized for flatness: up to {deviation:.2f} dB off the target."
    )
