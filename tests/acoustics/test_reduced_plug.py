import numpy as np

from ppipe.acoustics.reduced_plug import independent_vectors
from ppipe.linalg.projected import Projection


def test_a_vector_that_the_others_span_is_left_out_of_a_reduced_plug():
    random = np.random.default_rng(0)
    basis = random.standard_normal((6, 30))
    basis[4] = basis[1] - 2 * basis[2]
    forms = np.array([basis * random.uniform(1, 2, 30) * size @ basis.T for size in (1, 1e-5)])
    kept = independent_vectors(Projection(forms, basis[:, :2]))
    assert len(kept) == np.linalg.matrix_rank(basis[kept]) == 5
