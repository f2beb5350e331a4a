"""A job's time and memory, in the columns of Snakemake's benchmark files.

The job measures itself: Snakemake would see only the client of a container or of the fork server.
"""

import resource
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path

from ppipe.artifacts.atomic import write_text

_RSS_PER_MB = 2**20 if sys.platform == "darwin" else 2**10
_BLOCKS_PER_MB = 2**11


@contextmanager
def benchmarked(path: Path | None) -> Iterator[None]:
    started = time.monotonic()
    yield
    if path is None:
        return
    seconds = time.monotonic() - started
    usage = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    cpu = sum(each.ru_utime + each.ru_stime for each in usage)
    row = {
        "s": round(seconds, 4),
        "h:m:s": timedelta(seconds=int(seconds)),
        "max_rss": round(max(each.ru_maxrss for each in usage) / _RSS_PER_MB, 2),
        **dict.fromkeys(("max_vms", "max_uss", "max_pss"), "NA"),
        "io_in": round(sum(each.ru_inblock for each in usage) / _BLOCKS_PER_MB, 2),
        "io_out": round(sum(each.ru_oublock for each in usage) / _BLOCKS_PER_MB, 2),
        "mean_load": round(100 * cpu / seconds, 2),
        "cpu_time": round(cpu, 2),
    }
    write_text(path, "".join("\t".join(map(str, line)) + "\n" for line in (row, row.values())))
