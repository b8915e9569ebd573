"""The answer of a bootstrap whose function returns several numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tsboot_core.cautions import merged
from tsboot_core.errors import InputError
from tsboot_core.inference.finding import Finding
from tsboot_core.inference.joint import with_pooled_drift
from tsboot_core.inference.multiplicity import of_several
from tsboot_core.inference.request import Request
from tsboot_core.inference.result import BootstrapResult, result_of
from tsboot_core.results import Estimate, SlowDrift
from tsboot_core.statistics import Function, Statistic
from tsboot_core.text.phrases import listed


@dataclass(frozen=True, eq=False)
class SeveralNumbers(BootstrapResult):
    """What ``bootstrap`` returns for a function that gives several numbers, or for each column of a table.

    ``estimate``, ``low``, ``high``, ``standard_error`` and ``bias`` are arrays in the shape that the function
    returns. ``replicates`` have one more axis at the end, with NaN where a number is undefined.
    ``result["name"]`` or ``result[0]`` is the whole result of one number.

    Attributes
    ----------
    names
        Of the numbers: their keys, if the function returns a dict, a named tuple or a pandas object.
    parts
        The result of each.
    simultaneous
        Whether all the intervals hold together at the confidence level, or each by itself.

    Examples
    --------
    >>> import tsboot_core as tb
    >>> x = tb.processes.AR1(0.5).simulate(300, rng=0)
    >>> result = tb.bootstrap(x, lambda v: {"level": v.mean(), "spread": v.std()}, n_resamples=400, rng=0)
    >>> result.low.shape, result["spread"].low > 0
    ((2,), True)
    """

    names: tuple[str, ...] = ()
    parts: Sequence[BootstrapResult] = field(default=(), repr=False)
    simultaneous: bool = False

    def __getitem__(self, which: str | int) -> BootstrapResult:
        if which in self.names:
            return self.parts[self.names.index(str(which))]
        if isinstance(which, str):
            raise InputError(f"There is no number called {which!r}. Choose one of: {listed(self.names)}.")
        return self.parts[which]

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """One for each number, under its name."""
        return tuple(
            replace(part.estimates[0], name=name) for name, part in zip(self.names, self.parts, strict=True)
        )

    def p_value(self, null: Any = 0.0) -> Any:
        """An array of the p-values that agree with the intervals, for one ``null`` value or one each.

        Those of simultaneous intervals allow for having tested all the numbers.
        """
        shape = np.shape(self.estimate)
        if np.shape(null) not in ((), shape):
            raise InputError(f"The null values have the shape {np.shape(null)}. Give one, or {shape}.")
        nulls = np.broadcast_to(null, shape).ravel().tolist()
        return np.reshape([part.p_value(one) for part, one in zip(self.parts, nulls, strict=True)], shape)

    def values_needed(self, margin: float) -> int:
        """Enough for every number to have this ``margin``. For one of them, ask ``result[name]``."""
        return max(self[place].values_needed(margin) for place in range(len(self.names)))

    def _heading(self) -> str:
        return f"{super()._heading()}, {'for all together' if self.simultaneous else 'for each by itself'}"


def several_of(
    statistic: Statistic,
    names: tuple[str, ...],
    shape: tuple[int, ...],
    findings: list[Finding],
    request: Request,
    simultaneous: bool,
) -> SeveralNumbers:
    findings = sorted(findings, key=lambda finding: finding.sample.statistic.place)
    deviations = np.array([finding.deviations for finding in findings])
    multiplicity = of_several(list(deviations), request) if simultaneous else None
    if simultaneous and not isinstance(statistic, Function):  # one statistic, of each column
        reweighed = with_pooled_drift(
            [one.distribution for one in findings], statistic.scale, only_wider=True
        )
        findings = [replace(one, distribution=new) for one, new in zip(findings, reweighed, strict=True)]
    parts = [result_of(finding, request, multiplicity) for finding in findings]

    def gathered(name: str, things: list[Any] = parts) -> Any:
        return np.reshape([getattr(thing, name) for thing in things], shape)

    numbers = {name: gathered(name) for name in ("estimate", "low", "high", "standard_error", "bias")}
    drifts, drift = [part.drift for part in parts if part.drift], None
    if len(drifts) == len(parts):
        probability, widening = (float(gathered(name, drifts).max()) for name in ("probability", "widening"))
        drift = SlowDrift(
            probability, widening, gathered("short_low", drifts), gathered("short_high", drifts)
        )
    replicates = np.where(np.isfinite(deviations), deviations, np.nan).reshape(*shape, -1)
    whole = {
        **numbers,
        "statistic": statistic,
        "replicates": numbers["estimate"][..., None] + replicates,
        "degrees_of_freedom": parts[0].degrees_of_freedom and gathered("degrees_of_freedom"),
        "drift": drift,
        "expected_at_length": max(part.expected_at_length or 0 for part in parts) or None,
        "explanation": explanation_of(names, parts, simultaneous),
        "warnings": merged({name: part.warnings for name, part in zip(names, parts, strict=True)}),
    }
    return SeveralNumbers(
        **(vars(parts[0]) | whole), names=names, parts=tuple(parts), simultaneous=simultaneous
    )


def explanation_of(names: tuple[str, ...], parts: list[BootstrapResult], simultaneous: bool) -> str:
    if simultaneous:
        sentences = [f"The {len(names):,} intervals are widened so that they all hold together."]
    else:
        sentences = [f"Each of the {len(names):,} intervals holds by itself; all together hold less often."]
    if growing := [name for name, part in zip(names, parts, strict=False) if part.expected_at_length]:
        sentences.append(
            f"For {listed(growing)}, which the length of the series moves, the interval is for the expected "
            "value in a series of this length."
        )
    alike = len({part.explanation for part in parts}) == 1
    return " ".join([*sentences, parts[0].explanation if alike else f"{names[0]}: {parts[0].explanation}"])
