"""A design may have been printed, so no run replaces one without keeping it."""

import filecmp
import os
import shutil
from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from pathlib import Path

from ppipe.artifacts.atomic import atomic_path, remove
from ppipe.pipeline.graph import results_named
from ppipe.pipeline.plan import Plan
from ppipe.study.cases import Case
from ppipe.study.folders import EARLIER, START
from ppipe.study.start import DESIGN_FILE, MESH_FILE, copy_of_start, start_files

_PART_FILE = "plug.stl"
_REPORTS = ("summary.json", "report.html")  # they tell with which settings a design was made
_NOT_KEPT = shutil.ignore_patterns(".*", "checkpoint.*")


def keep_earlier_designs(plan: Plan, doomed: Collection[Path]) -> str | None:
    """Keep each design whose shape, mesh or part is among the files that are about to go.

    Returns the line that tells the user where.
    """
    earlier = plan.results / EARLIER
    runs = sorted(earlier.glob("*"), reverse=True)
    at_risk = {
        folder: mesh
        for folder, mesh in _designs_and_meshes(plan).items()
        if any(
            not _is_kept(file, [run / file.relative_to(plan.results) for run in runs])
            for file in _files_at_risk(folder, mesh, doomed)
        )
    }
    if not at_risk:
        return None
    kept = _unused(earlier / datetime.now().strftime("%Y-%m-%d_%H%M%S"))
    with atomic_path(kept) as partial:
        for folder, mesh in at_risk.items():
            copy = partial / folder.relative_to(plan.results)
            shutil.copytree(folder, copy, ignore=_NOT_KEPT, copy_function=_link)
            _link(mesh, copy.with_name(MESH_FILE))
        for name in _REPORTS:
            _link(plan.results / name, partial / name)
    names = ", ".join(sorted({folder.name for folder in at_risk}))
    return f"The earlier designs ({names}) are kept with their parts in {kept}"


def copy_own_starts(cases: Sequence[Case]) -> None:
    """Once, so that the same command finds its work done, or resumes it, from the same start."""
    for case in cases:
        if (copy := copy_of_start(case.settings)) and not copy.exists():
            files = start_files(case.settings)
            with atomic_path(copy) as partial:
                partial.mkdir()
                for path in files.values():
                    shutil.copyfile(path, partial / path.name)


def drop_unused_starts(plan: Plan) -> None:
    """Naming one again then means the design as it is at that time."""
    used = {copy_of_start(case.settings) for case in plan.study.cases}
    for copy in (plan.results.absolute() / START).glob("*"):
        if copy not in used:
            remove(copy)


def _designs_and_meshes(plan: Plan) -> dict[Path, Path]:
    """Each design's folder and its mesh. A design that the study no longer lists counts too."""
    found: dict[Path, Path] = {}
    for step in plan.steps("export").values():
        files = plan.files(results_named(step, "mesh", "design", "part"))
        mesh = Path(files["mesh"])
        found |= {path.parent: mesh for path in mesh.parent.glob(f"*/{DESIGN_FILE}")}
        found |= {Path(files[role]).parent: mesh for role in ("design", "part")}
    return found


def _files_at_risk(folder: Path, mesh: Path, doomed: Collection[Path]) -> Iterator[Path]:
    design, part = folder / DESIGN_FILE, folder / _PART_FILE
    if design.exists() and (design in doomed or mesh in doomed):
        yield design
    if part.exists() and (part in doomed or design in doomed or mesh in doomed):
        yield part


def _is_kept(file: Path, copies: Sequence[Path]) -> bool:
    return any(copy.exists() and filecmp.cmp(file, copy) for copy in copies)


def _unused(path: Path) -> Path:
    return _unused(path.with_name(f"{path.name}+")) if path.exists() else path


def _link(source: Path | str, target: Path | str) -> None:
    """A second name takes no room, and is safe because no job changes a file in place."""
    if Path(source).exists() and not Path(target).exists():
        try:
            os.link(source, target)
        except OSError:
            shutil.copy2(source, target)
