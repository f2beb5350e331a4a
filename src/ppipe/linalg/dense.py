"""SciPy's BLAS and LAPACK, callable from compiled code that numba may cache."""

from typing import Any

import numpy as np
from llvmlite import binding
from numba import types
from numba.extending import get_cython_function_address

from ppipe.arrays import Reals
from ppipe.linalg.compiled import njit


def _routine(module: str, name: str, arguments: int) -> Any:
    binding.add_symbol(f"ppipe_{name}", get_cython_function_address(f"scipy.linalg.{module}", name))
    return types.ExternalFunction(f"ppipe_{name}", types.void(*[types.intp] * arguments))


_dpotrf, _spotrf = (_routine("cython_lapack", f"{kind}potrf", 5) for kind in "ds")
_dtrsm, _strsm = (_routine("cython_blas", f"{kind}trsm", 11) for kind in "ds")
_dsyrk, _ssyrk = (_routine("cython_blas", f"{kind}syrk", 10) for kind in "ds")


@njit(cache=True)
def eliminate(panel: Reals, update: Reals, pivots: int, others: int) -> bool:
    """One step of block Cholesky, in place. False if the pivots are not positive definite.

    `panel` holds [A11; A21] by rows and becomes [L11; L21]. The lower triangle of `update` loses
    L21·L21ᵀ. Fortran sees both transposed.
    """
    letters = np.array([ord("U"), ord("L"), ord("T"), ord("N")], np.uint8)
    sizes = np.array([pivots, others, 0], np.int32)
    scalars, width = np.array([1.0, -1.0]).astype(panel.dtype), panel.itemsize
    upper, left, transposed, plain = (letters.ctypes.data + 0, letters.ctypes.data + 1,
                                      letters.ctypes.data + 2, letters.ctypes.data + 3)  # fmt: skip
    p, n, status = sizes.ctypes.data + 0, sizes.ctypes.data + 4, sizes.ctypes.data + 8
    one, minus_one = scalars.ctypes.data + 0, scalars.ctypes.data + width
    top, below = panel.ctypes.data + 0, panel.ctypes.data + width * pivots * pivots
    if width == 4:
        _spotrf(upper, p, top, p, status)
    else:
        _dpotrf(upper, p, top, p, status)
    if others and sizes[2] == 0 and width == 4:
        _strsm(left, upper, transposed, plain, p, n, one, top, p, below, p)
        _ssyrk(upper, transposed, n, p, minus_one, below, p, one, update.ctypes.data + 0, n)
    elif others and sizes[2] == 0:
        _dtrsm(left, upper, transposed, plain, p, n, one, top, p, below, p)
        _dsyrk(upper, transposed, n, p, minus_one, below, p, one, update.ctypes.data + 0, n)
    # Reading all three arrays keeps them alive until the calls above have returned.
    return bool(sizes[2] == 0 and letters[0] != 0 and scalars[0] != 0)
