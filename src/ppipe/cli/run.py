"""`ppipe run`."""

import sys
from argparse import Namespace
from pathlib import Path

from ppipe.cli.check import check
from ppipe.cli.outcome import comparison_table, summary_table
from ppipe.config.reading.yaml_file import read_study_file
from ppipe.pipeline.launch import Launch
from ppipe.study.checking.validation import merge


def main(args: Namespace) -> int:
    launch = Launch(args.snakemake_options, args.profile, args.cores)
    raw = merge(read_study_file(args.file), launch.overrides)
    study = check(raw, args.file)
    succeeded = launch.run(raw, args.file.absolute().parent, len(study.cases))
    results = Path("results", study.settings.study)
    if launch.computes and study.axes:
        print(comparison_table(results))
    elif launch.computes and succeeded:
        print(summary_table(results))
    if launch.computes and not succeeded:
        print(
            "The study is not complete. Finished work is kept, and the same command resumes it.",
            file=sys.stderr,
        )
    return 0 if succeeded else 1
