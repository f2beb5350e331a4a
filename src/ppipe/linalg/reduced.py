"""A pencil projected on a growing basis, and a random sketch that ranks its residuals."""

import numpy as np
from scipy import sparse

from ppipe.arrays import Complexes, Reals
from ppipe.linalg.lanes import WIDTH
from ppipe.linalg.pencil import FORMS, Pencil
from ppipe.linalg.projected import Projection
from ppipe.linalg.systems import Loads

_SKETCH_ROWS = 192
_LEAST_INDEPENDENCE = 1e-4  # above the noise of a preconditioner in single precision


class ReducedModel:
    def __init__(self, pencil: Pencil, loads: Loads, diagonal: Reals, room: int) -> None:
        """The pencil's first pair of forms must touch every unknown."""
        self._pairs, self._loads = pencil.pairs, loads
        self.count = 0
        # The basis on each pair's unknowns. Memory is taken only as rows are written.
        self._bases = [np.empty((room, len(pair.unknowns))) for pair in pencil.pairs]
        self._forms = np.empty((FORMS, room, room))
        self._projected_loads = np.empty((room, loads.count))
        random = np.random.default_rng(0)
        weights = random.choice([-1.0, 1.0], pencil.size) / np.sqrt(diagonal)
        buckets = random.integers(_SKETCH_ROWS, size=pencil.size)
        sketch = sparse.csc_array(
            (weights, buckets, np.arange(pencil.size + 1)), (_SKETCH_ROWS, pencil.size)
        )
        self._sketches = [sketch[:, pair.unknowns] for pair in pencil.pairs]
        self._sketched = np.empty((loads.count + room * FORMS, _SKETCH_ROWS))
        self._sketched[: loads.count] = (sketch[:, loads.unknowns] @ loads.values).T
        self._sketched_forms = self._sketched[loads.count :].reshape(room, FORMS, -1)

    @property
    def basis(self) -> Reals:
        return self._bases[0][: self.count]

    def _restricted(self, block: Reals) -> list[Reals]:
        return [block, *(block.take(pair.unknowns, axis=0) for pair in self._pairs[1:])]

    def extend(self, directions: Reals, gram: Reals) -> bool:
        """Add what is independent in a block, whose P-inner products are `gram`."""
        scale = 1 / np.sqrt(np.maximum(np.diag(gram), 1e-12 * gram.max()))
        weights, vectors = np.linalg.eigh((gram + gram.T) / 2 * np.outer(scale, scale))
        kept = weights > _LEAST_INDEPENDENCE
        added = int(kept.sum())
        mix = np.zeros((WIDTH, WIDTH))
        mix[:, :added] = scale[:, None] * vectors[:, kept] / np.sqrt(weights[kept])
        new = slice(self.count, self.count + added)
        self.count = count = new.stop
        parts = (self._pairs, self._bases, self._sketches, self._restricted(directions @ mix))
        for pair, basis, sketch, block in zip(*parts, strict=True):
            basis[new] = block[:, :added].T
            images = pair.apply(block)
            projected, sketched = basis[:count] @ images, sketch @ images
            for slot, form in enumerate(pair.forms):
                columns = slice(slot * WIDTH, slot * WIDTH + added)
                self._forms[form, :count, new] = projected[:, columns]
                self._forms[form, new, :count] = projected[:, columns].T
                self._sketched_forms[new, form] = sketched[:, columns].T
        self._projected_loads[new] = self._loads.read(self.basis[new])
        return added > 0

    @property
    def projection(self) -> Projection:
        count = self.count
        return Projection(self._forms[:, :count, :count], self._projected_loads[:count])

    def sketched_residuals(self, rows: Complexes, coordinates: Complexes, net: Complexes) -> Reals:
        """(systems, sides, 2, sketch rows), from the coefficients and the net sources."""
        weights = coordinates.mT[..., None] * rows[:, None, None, :]
        weights = np.concatenate([net.mT, -weights.reshape(*weights.shape[:2], -1)], axis=2)
        parts = np.stack([weights.real, weights.imag], axis=2)
        images = parts.reshape(-1, parts.shape[3]) @ self._sketched[: parts.shape[3]]
        return images.reshape(*parts.shape[:3], _SKETCH_ROWS)

    def load(self, sources: Complexes) -> Reals:
        """L·s for WIDTH/2 sources (n, loads), real and imaginary parts side by side."""
        block = np.zeros((self.basis.shape[1], WIDTH))
        block[self._loads.unknowns] = self._loads.values @ np.ascontiguousarray(sources.T).view(
            float
        )
        return block

    def residuals(self, rows: Complexes, coordinates: Complexes, net: Complexes) -> Reals:
        """L·s − A·x in full, laid out as `load` does it."""
        fields = self.basis.T @ np.ascontiguousarray(coordinates.T).view(float)
        mix = np.zeros((FORMS + 1, WIDTH // 2, 2, WIDTH // 2), complex)
        for system, row in enumerate(rows):
            mix[:FORMS, system, :, system] = -np.outer(row, [1, 1j])
        coefficients = mix.reshape(len(self._pairs), 2 * WIDTH, -1).view(float)
        parts = zip(self._pairs, self._restricted(fields), coefficients, strict=True)
        block, *others = (pair.apply(part) @ weights for pair, part, weights in parts)
        for pair, other in zip(self._pairs[1:], others, strict=True):
            block[pair.unknowns] += other
        block[self._loads.unknowns] += self._loads.values @ np.ascontiguousarray(net.T).view(float)
        return block
