"""What the diaphragm's flexing does to the level, and how loud it can play before it touches."""

from ppipe.report.charts.chart import Chart, Curve
from ppipe.report.charts.styles import BLUE, GREY, RED, Style
from ppipe.report.study import Results

LEVEL = "Level (dB SPL)"


def flexing(results: Results) -> list[Chart]:
    if "rigid_level" not in results.driver:
        return []
    curves = [
        _curve(results, "rigid_level", Style("If it were rigid", GREY, "dash")),
        _level(results),
    ]
    return [Chart("Flexible and rigid diaphragm", LEVEL, curves)]


def headroom(results: Results) -> list[Chart]:
    if "contact_level" not in results.driver:
        return []
    contact = _curve(results, "contact_level", Style("It touches the plug", RED, "solid"))
    return [Chart("How loud it can play", LEVEL, [_level(results), contact])]


def _level(results: Results) -> Curve:
    label = f"Level at {results.driver.attrs['voltage_v']:g} V"
    return _curve(results, "level", Style(label, BLUE, "solid"))


def _curve(results: Results, variable: str, style: Style) -> Curve:
    return style.curve(results.driver["frequency"].to_numpy(), results.driver[variable].to_numpy())
