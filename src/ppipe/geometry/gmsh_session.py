"""gmsh keeps one global state. This lends it to one thread at a time, and puts back a user's."""

import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ppipe.errors import PpipeError

try:
    import gmsh as gmsh
except OSError as error:
    raise PpipeError(
        f"gmsh cannot load a system library ({error}). On Debian or Ubuntu, run: "
        "apt-get install libglu1-mesa libgl1 libfontconfig1 "
        "libxcursor1 libxft2 libxinerama1 libgomp1"
    ) from None

_TURN = threading.RLock()
_ALWAYS = {
    "General.Terminal": 0,
    "General.AbortOnError": 2,  # raise an exception
    "General.NumThreads": 1,  # with more, the mesh differs from run to run
}


@contextmanager
def gmsh_session(options: Mapping[str, float] | None = None) -> Iterator[None]:
    """An empty model, with gmsh's default options but for these."""
    with _TURN, ExitStack() as afterwards:
        if gmsh.isInitialized():
            afterwards.enter_context(_set_aside_users_session())
        else:
            gmsh.initialize(readConfigFiles=False, interruptible=False)
            afterwards.callback(gmsh.finalize)
        for option, value in {**_ALWAYS, **(options or {})}.items():
            gmsh.option.setNumber(option, value)
        yield


@contextmanager
def _set_aside_users_session() -> Iterator[None]:
    model, terminal = gmsh.model.getCurrent(), gmsh.option.getNumber("General.Terminal")
    with tempfile.TemporaryDirectory() as folder:
        options = str(Path(folder, "user.opt"))
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.write(options)
        gmsh.option.restoreDefaults()
        gmsh.model.add(Path(folder).name)
        try:
            yield
        finally:
            gmsh.option.restoreDefaults()
            gmsh.option.setNumber("General.Terminal", 0)
            gmsh.merge(options)
            gmsh.model.remove()
            gmsh.model.setCurrent(model)
            gmsh.option.setNumber("General.Terminal", terminal)
