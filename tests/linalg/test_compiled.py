import os
import re
import subprocess
import sys
from pathlib import Path

import ppipe

KERNEL = """
from ppipe.linalg.compiled import njit
from toy import (
    middle,
)

@njit(cache=True)
def answer():
    return middle.VALUE
"""
ASK = "from toy.kernel import answer; print(answer(), len(answer.stats.cache_hits))"


def test_a_kernel_is_compiled_anew_only_when_a_module_behind_it_changes(tmp_path):
    toy = tmp_path / "toy"
    toy.mkdir()
    (toy / "kernel.py").write_text(KERNEL)
    (toy / "middle.py").write_text("from toy.far import VALUE\n")

    def answer_and_hits(value):
        (toy / "far.py").write_text(f"VALUE = {value}\n")
        environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
        command = [sys.executable, "-c", ASK]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert [answer_and_hits(value) for value in (1, 2, 2)] == [["1", "0"], ["2", "0"], ["2", "1"]]


def test_no_kernel_uses_numbas_own_cache():
    sources = Path(ppipe.__file__).parent.rglob("*.py")
    direct = re.compile(r"^from numba import .*\bn?jit\b|@numba\.n?jit", re.MULTILINE)
    assert [path.name for path in sources if direct.search(path.read_text("utf-8"))] == []
