"""`ppipe fit`."""

import math
import sys
from argparse import Namespace
from collections.abc import Iterator

from ppipe.attached.fit.search import MotorFit
from ppipe.study.diaphragm import motion_of
from ppipe.study.fit.fitting import REPLACED_KEYS, Bench, Fitted, fit_study
from ppipe.study.load import load_description
from ppipe.units import GRAM, MICROMETRE, MILLIHENRY

# Each of the motor's values: its key, and the key's unit.
_KEYS = {
    "force_factor": ("bl_tm", 1.0),
    "resistance": ("re_ohm", 1.0),
    "inductance": ("le_mh", MILLIHENRY),
    "inductance_exponent": ("le_exponent", 1.0),
    "mass": ("mms_g", GRAM),
    "compliance": ("cms_um_per_n", MICROMETRE),
    "damping": ("rms_kg_per_s", 1.0),
}
_UNDETERMINED = 0.5
_POOR_MISFIT = 0.05


def main(args: Namespace) -> int:
    bench = Bench(args.facing, args.mms_g, args.bl_tm, args.design, args.max_hz)
    fitted = fit_study(args.file, bench)
    print("\n".join([*_circumstances(fitted, bench), "motor:", *_values(fitted.fit)]))
    for warning in (*fitted.warnings, *_doubts(fitted)):
        print(f"Warning: {warning}", file=sys.stderr)
    return 0


def _circumstances(fitted: Fitted, bench: Bench) -> Iterator[str]:
    settings, fit, frequencies = fitted.settings, fitted.fit, fitted.curve.frequencies
    plug = f"the plug {bench.design.name!r}" if bench.design else "the baseline plug"
    beyond = " ".join(load_description(settings).split()) if bench.facing == "load" else "open air"
    front = "open air, with no plug" if bench.facing == "bare" else f"{plug}, then {beyond}"
    volume = settings.motor.rear_volume_cm3
    phase = "" if fit.phase_misfit is None else f" and {math.degrees(fit.phase_misfit):.2g} degrees"
    yield f"# In front of the diaphragm: {front}."
    yield f"# Behind it: {f'{volume:g} cm3 of sealed air' if volume else 'no rear chamber'}."
    yield (
        f"# From {frequencies[0]:.0f} to {frequencies[-1]:.0f} Hz the fit is within "
        f"{_percent(fit.magnitude_misfit)}{phase} rms."
    )
    yield f"# Paste these values into the study, in place of any {', '.join(REPLACED_KEYS)}."


def _values(fit: MotorFit) -> Iterator[str]:
    for name, (key, unit) in _KEYS.items():
        spread = fit.uncertainties.get(name)
        if spread is None:
            remark = "given"
        else:
            remark = f"+/- {_percent(spread)}" if spread < _UNDETERMINED else "not determined"
        yield f"{f'  {key}: {getattr(fit.motor, name) / unit:.4g}':<26}# {remark}"


def _doubts(fitted: Fitted) -> Iterator[str]:
    fit = fitted.fit
    if fit.magnitude_misfit > _POOR_MISFIT:
        yield (
            f"No motor comes nearer than {_percent(fit.magnitude_misfit)} to this curve, so do "
            "not rely on these values. Check --facing, the plug and the mass or Bl, or leave out "
            "the top of the band with --max-hz."
        )
    if loose := [_KEYS[name][0] for name, s in fit.uncertainties.items() if s >= _UNDETERMINED]:
        yield (
            f"The curve does not determine {', '.join(loose)}. Measure from well below the "
            "resonance to 20 kHz, and in open air, which damps the diaphragm least."
        )
    if fit.phase_misfit is None:
        yield "The file's phase is missing or does not suit its magnitude, and was not used."
    elif fit.phase_sign < 0:
        yield "The file's phase has the opposite sign to the usual one, and was turned round."
    if fit.motor.mass < (least := motion_of(fitted.settings).mass[0, 0]):
        yield (
            f"mms_g is less than the {least / GRAM:.3g} g that the diaphragm weighs. Check the "
            "value that you gave, and diaphragm.thickness_um."
        )


def _percent(share: float) -> str:
    return f"{float(f'{100 * share:.2g}'):g} %" if share >= 1e-4 else "0.01 %"
