"""`ppipe init`."""

import shlex
from argparse import Namespace

from ppipe.study.commands import init_study


def main(args: Namespace) -> int:
    path = init_study(args.folder, args.preset, args.all_keys)
    print(f"Wrote {path}. Edit it, then: ppipe run {shlex.quote(str(path))}")
    return 0
