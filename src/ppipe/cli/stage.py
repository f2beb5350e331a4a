"""`ppipe stage`: one job of the workflow."""

import gc
import importlib
import json
import os
import sys
from argparse import Namespace

from ppipe.errors import PpipeError
from ppipe.pipeline import kernels, locks
from ppipe.pipeline.sources import PACKAGE, Sources


def main(args: Namespace) -> int:
    kernels.limit_threads(args.threads)
    kernels.choose_caches()
    if args.results:
        locks.exit_with_run(args.results)
    if args.output:
        locks.lock_job(args.output[0][1])

    # numpy reads its thread count on import, so the imports that reach it come last.
    gc.disable()  # they make no garbage, and looking for some slows every job
    from ppipe.artifacts.atomic import remove
    from ppipe.artifacts.provenance import IMAGE_VARIABLE
    from ppipe.config.slices import restore_slice
    from ppipe.stages.job import Job

    known = args.stage.isidentifier() and (PACKAGE / "stages" / f"{args.stage}.py").exists()
    module = importlib.import_module(f"ppipe.stages.{args.stage}") if known else None
    gc.freeze()
    gc.enable()
    if module is None or not hasattr(module, "run"):
        raise PpipeError(f"There is no stage {args.stage!r}. `ppipe run FILE -n` lists the jobs.")
    try:
        settings = restore_slice(json.loads(args.settings))
    except ValueError as error:
        raise PpipeError(f"--settings is not valid: {error}") from None
    os.environ[IMAGE_VARIABLE] = args.image
    source = _source_in_image(args.stage, args.source) if args.image else args.source
    for _, path in args.remove:  # what other settings made, and these do not
        remove(path)
    inputs, outputs = dict(args.input), dict(args.output)
    module.run(Job(settings, args.design, inputs, outputs, source, args.threads))
    return 0


def _source_in_image(stage: str, expected: str) -> str:
    found = Sources().digest(stage)
    if found != expected:
        print(
            f"Warning: the image's code for {stage} differs from the ppipe that runs the study. "
            "The image's is used. To use the other, build the image again.",
            file=sys.stderr,
        )
    return found
