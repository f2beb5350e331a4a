"""Sweep a design over the evaluation frequencies, with or without losses."""

from ppipe.artifacts.responses import field_dataset, response_dataset
from ppipe.artifacts.splines import exact_level_set
from ppipe.stages.inputs import stored_level_set
from ppipe.stages.job import Job
from ppipe.study.bands import evaluation_frequencies
from ppipe.study.solver import helmholtz_of
from ppipe.study.target import target_of


def run(job: Job) -> None:
    stored, stored_phi = stored_level_set(job)
    wedge, phi = exact_level_set(job.read("design", "design"), stored, stored_phi)
    lossy = "lossless" not in job.outputs
    helmholtz = helmholtz_of(job.settings, wedge, lossy)
    solution = helmholtz.solve(phi, evaluation_frequencies(job.settings))
    target = target_of(job.settings, wedge.layout.driver)
    response = response_dataset(wedge, helmholtz, solution, target)
    job.write("response" if lossy else "lossless", response, "response")
    if lossy:
        if wedge is not stored:  # the field is kept by the nodes of mesh.nc
            solution = helmholtz_of(job.settings, stored).solve(stored_phi, solution.frequencies)
        job.write("field", field_dataset(stored, solution))
