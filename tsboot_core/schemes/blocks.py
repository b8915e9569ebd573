"""Block bootstraps. A scheme here is little more than how it draws its blocks."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import numpy as np

from tsboot_core.batches import Batch
from tsboot_core.block_length.curves import block_variances
from tsboot_core.block_length.plug_in import WIDE_BARTLETT
from tsboot_core.cautions import Caution
from tsboot_core.dependence.independence import dependence_cautions
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_VALUES
from tsboot_core.schemes.base import PLAIN_INTERVALS, STUDENTISED_INTERVALS, Resampler, Scheme
from tsboot_core.schemes.lengths import LengthScheme
from tsboot_core.statistics import Sample
from tsboot_core.statistics.blocks import Blocks, circular_sums
from tsboot_core.types import Array

BLOCK_INTERVALS = (*STUDENTISED_INTERVALS, *PLAIN_INTERVALS, "bca")


@dataclass(frozen=True)
class BlockScheme(LengthScheme):
    """Lays ``n_blocks`` blocks end to end: by default just enough to cover the series.

    A resample of another length than the series has its error rescaled by the root of their ratio.
    """

    _: KW_ONLY
    n_blocks: int | None = None

    intervals = BLOCK_INTERVALS
    curve: ClassVar[str]

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_whole("n_blocks", "The number of blocks", 2)

    def _fit(self, sample: Sample) -> Resampler:
        resampler = super()._fit(sample)
        if self.block_length == 1:  # as asked for; a selector that finds this length has looked at the data
            resampler.warnings += dependence_cautions(sample.values, sample.rows.influence)
        return resampler

    def _resampler(self, sample: Sample) -> Resampler:
        resampler = BlockResampler(self, sample)
        resampler.warnings += self._warnings(sample)
        return resampler

    def _warnings(self, sample: Sample) -> list[Caution]:
        if sample.statistic.depends_on_order:
            return [Caution(_broken_order(sample), "order_broken")]
        return []

    def total(self, count: int) -> int:
        """The rows in one resample."""
        return int(self.length) * (self.n_blocks or -(-count // int(self.length)))

    def most_blocks(self, total: int) -> int:
        return -(-total // int(self.length))

    def draw_blocks(self, batch: Batch, count: int, total: int) -> Blocks:
        length, starts = int(self.length), self._starts(batch, count, self.most_blocks(total))
        if total % length == 0:
            return Blocks(starts, length, total, length)
        lengths = np.full(starts.shape, length)
        lengths[:, -1] = total % length
        return Blocks(starts, lengths, total, length)

    @abstractmethod
    def _starts(self, batch: Batch, count: int, n_blocks: int) -> Array: ...

    def expected_weights(self, count: int) -> Array:
        """How often each row is drawn, relative to the average."""
        return np.ones(count)


def _broken_order(sample: Sample) -> str:
    cause = "The statistic depends on the order of the values, and every join of two blocks breaks that order"
    if sample.values.ndim > 1:
        return (
            f"{cause}, such as the pairing of one column with a lag of another. Put the lagged values in a "
            "column of their own, or use the VAR sieve."
        )
    return f"{cause}. Use a built-in statistic, which keeps neighbours together, or the AR sieve."


@dataclass(frozen=True)
class Moving(BlockScheme):
    """Overlapping blocks (Künsch 1989), centred on the bootstrap's expectation as in Politis (1991).

    Parameters
    ----------
    {block_length, oscillating, n_blocks}
    """

    label = "Moving blocks"
    curve = "moving"

    def _starts(self, batch: Batch, count: int, n_blocks: int) -> Array:
        return batch.integers(n_blocks, count - int(self.length) + 1)

    def expected_weights(self, count: int) -> Array:
        from_the_edge = np.minimum(np.arange(1, count + 1), np.arange(count, 0, -1))
        covering = np.minimum(from_the_edge, min(self.length, count - self.length + 1))
        return covering / covering.mean()


@dataclass(frozen=True)
class Circular(BlockScheme):
    """Overlapping blocks that wrap round, so that all values are drawn equally (Politis and Romano 1991).

    Parameters
    ----------
    {block_length, oscillating, n_blocks}
    """

    label = "Circular blocks"
    curve = "circular"

    def _starts(self, batch: Batch, count: int, n_blocks: int) -> Array:
        return batch.integers(n_blocks, count)


@dataclass(frozen=True)
class NonOverlapping(BlockScheme):
    """The series cut into blocks once (Carlstein 1986). Values after the last whole block are left out.

    Parameters
    ----------
    {block_length, oscillating, n_blocks}
    """

    label = "Non-overlapping blocks"
    curve = "nonoverlapping"
    lag_window = WIDE_BARTLETT

    def total(self, count: int) -> int:
        return int(self.length) * (self.n_blocks or count // int(self.length))

    def _starts(self, batch: Batch, count: int, n_blocks: int) -> Array:
        return batch.integers(n_blocks, count // int(self.length)) * int(self.length)

    def expected_weights(self, count: int) -> Array:
        used = np.arange(count) < count - count % self.length
        return used / used.mean()

    def _warnings(self, sample: Sample) -> list[Caution]:
        count, warnings = sample.rows.count, super()._warnings(sample)
        if count < 2 * self.length:
            raise InputError(
                f"Only one non-overlapping block of {self.length:,} fits, so all resamples would be the "
                f"same. Choose a length up to {count // 2:,}."
            )
        if lost := count % self.length:
            values = "value does" if lost == 1 else f"{lost:,} values do"
            text = f"The last {values} not fill a block, and will never be drawn. Circular blocks use all."
            warnings.append(Caution(text, "unused_values", figures={"values": int(lost)}))
        return warnings


@dataclass(frozen=True)
class Stationary(BlockScheme):
    """Circular blocks of geometric length (Politis and Romano 1994). The length is their mean, 1/p.

    Parameters
    ----------
    block_length
        The mean length of a block: a number, or the name of a selector such as "politis_white" (see
        ``select_block_length``). By default Bühlmann and Künsch's rule chooses it.
    {oscillating, n_blocks}
    """

    label = "Stationary blocks"
    curve = "stationary"
    lag_window = WIDE_BARTLETT
    whole_length = False

    def describe(self) -> str:
        return super().describe() + (" on average" if self.has_length else "")

    def total(self, count: int) -> int:
        return round(self.length * self.n_blocks) if self.n_blocks else count

    def most_blocks(self, total: int) -> int:
        """Six standard deviations above the mean: every resample must use equally many random numbers."""
        expected = total / self.length
        return min(total, int(expected + 6 * np.sqrt(expected) + 8))

    def _starts(self, batch: Batch, count: int, n_blocks: int) -> Array:
        return batch.integers(n_blocks, count)

    def draw_blocks(self, batch: Batch, count: int, total: int) -> Blocks:
        starts = self._starts(batch, count, self.most_blocks(total))
        if self.length == 1:
            return Blocks(starts, 1, total, 1)
        waits = batch.child(0).uniform(starts.shape[-1])
        np.log(waits, out=waits)
        waits *= 1 / np.log1p(-1 / self.length)
        lengths = waits.astype(np.int64)
        lengths += 1
        ends = np.minimum(np.cumsum(lengths, axis=-1), total)
        ends[:, -1] = total
        np.subtract(ends[:, 1:], ends[:, :-1], out=lengths[:, 1:])
        lengths[:, 0] = ends[:, 0]
        return Blocks(starts, lengths, total, min(total, int(40 * self.length)))


@dataclass(frozen=True)
class IID(Scheme):
    """Efron's bootstrap of single values. It ignores dependence."""

    label = "Ordinary bootstrap"
    intervals = BLOCK_INTERVALS

    def describe(self) -> str:
        return "single values, as if they were independent"

    def _fit(self, sample: Sample) -> Resampler:
        resampler = Circular(1)._fit(sample)
        resampler.scheme = self
        return resampler


class BlockResampler(Resampler):
    def __init__(self, scheme: BlockScheme, sample: Sample) -> None:
        super().__init__(scheme, sample)
        self._blocks, self._rows = scheme, sample.rows
        self._total = self._rows.count if self._rows.needs_same_length else scheme.total(self._rows.count)
        if self._total > 2 * MAX_VALUES:
            raise InputError(
                f"A resample would hold {self._total:,} values, and the limit is {2 * MAX_VALUES:,}. "
                "Use fewer blocks."
            )
        self.factor = float(np.sqrt(self._total / self._rows.count))

    @property
    def cells(self) -> int:
        return self._rows.cells(self._blocks.most_blocks(self._total), self._total)

    def centre(self, seed: np.random.SeedSequence) -> Any:
        weights = self._blocks.expected_weights(self._rows.count)
        return self._rows.value if (weights == 1).all() else self._rows.of_weights(weights[None])[..., 0]

    def row_blocks(self, batch: Batch) -> Blocks:
        return self._blocks.draw_blocks(batch, self._rows.count, self._total)

    def replicate(self, batch: Batch, studentise: bool) -> tuple[Array, Array | None]:
        blocks = self.row_blocks(batch)
        return self._rows.studentised(blocks) if studentise else (self._rows.of_blocks(blocks), None)

    def standard_error(self) -> Any:
        length = np.array([self._blocks.length])
        variances = np.apply_along_axis(block_variances, -1, self._rows.influence, self._blocks.curve, length)
        return np.sqrt(variances[..., 0] / self._rows.count)

    def acceleration(self, influence: Array) -> float:
        """BCa's skewness term, from block sums of the influence series."""
        sums = circular_sums(influence, round(self._blocks.length))
        spread, n_blocks = np.sqrt(np.mean(sums**2)), self._rows.count / self._blocks.length
        return float(np.mean((sums / spread) ** 3) / (6 * np.sqrt(n_blocks))) if spread else 0.0

    def series_blocks(self, batch: Batch, length: int | None = None) -> Blocks:
        """Blocks of the series itself, cut to ``length``."""
        return self._blocks.draw_blocks(batch, self.sample.n, length or self.sample.n)

    def series(self, batch: Batch, length: int | None = None) -> Array:
        return self.series_blocks(batch, length).gather(self.sample.values)
