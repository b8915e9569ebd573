"""Variable length Markov chains, fitted by the context algorithm (Bühlmann and Wyner 1999)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import chdtri, rel_entr, xlogy

from tsboot_core.dependence.recursion import run_recursion
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_CATEGORIES
from tsboot_core.series.checks import is_number, usable_series
from tsboot_core.types import Array

# Only a series that repeats itself at length grows a tree this deep.
MAX_DEPTH = 100

Past = tuple[int, ...]  # category numbers, the latest last


@dataclass(frozen=True, eq=False)
class VLMC:
    """A chain whose memory depends on what it has just seen.

    Attributes
    ----------
    categories
        The distinct values, in order. A past gives their numbers, the oldest first.
    counts
        For every past in the tree, how often each category came next.
    cutoff, aic_curve
        The gain that a longer past needed, and rows of (cutoff, AIC) if AIC chose it.
    """

    categories: Array
    counts: dict[Past, Array]
    cutoff: float
    aic_curve: Array | None = None

    def __repr__(self) -> str:
        return f"VLMC({len(self.categories)} categories, order {self.order}, cutoff {self.cutoff:.3g})"

    @property
    def order(self) -> int:
        """The length of the longest context."""
        return max(map(len, self.counts))

    @cached_property
    def tree(self) -> dict[tuple[Any, ...], Array]:
        """Every past in the tree, the latest category last, with the probabilities of what comes next."""
        return {self._spell(past): counts / counts.sum() for past, counts in self.counts.items()}

    @cached_property
    def contexts(self) -> dict[tuple[Any, ...], Array]:
        """The pasts that predictions are made from: those of the tree that lack some longer past."""
        return {self._spell(past): self.tree[self._spell(past)] for past in self._own_counts}

    @cached_property
    def _own_counts(self) -> dict[Past, Array]:
        """For each context, the counts of the occasions on which it is the longest match."""
        own = {}
        for past, counts in self.counts.items():
            longer = [self.counts[p] for c in range(len(self.categories)) if (p := (c, *past)) in self.counts]
            if len(longer) < len(self.categories):
                own[past] = counts - sum(longer)
        return own

    @property
    def aic(self) -> float:
        fit = sum(
            xlogy(own, self.counts[p] / self.counts[p].sum()).sum() for p, own in self._own_counts.items()
        )
        return float(-2 * fit + 2 * len(self._own_counts) * (len(self.categories) - 1))

    def gain(self, past: Past) -> float:
        """The log-likelihood that the oldest category of ``past``, a key of ``counts``, adds."""
        counts, shorter = self.counts[past], self.counts[past[1:]]
        return float(rel_entr(counts, counts.sum() * shorter / shorter.sum()).sum())

    def _spell(self, past: Past) -> tuple[Any, ...]:
        return tuple(self.categories[list(past)].tolist())

    @cached_property
    def _automaton(self) -> tuple[Array, Array]:
        """For each state, the probability of each category and the state that it leads to."""
        # Beginnings of contexts are states too, or a long context could never be reached step by step.
        states = sorted({past[:end] for past in self.counts for end in range(len(past) + 1)}, key=len)
        number = {state: i for i, state in enumerate(states)}
        counts = np.array([self.counts[_longest_ending(state, self.counts)] for state in states])
        categories = range(len(self.categories))
        leads_to = [[number[_longest_ending((*state, c), number)] for c in categories] for state in states]
        return counts / counts.sum(axis=1, keepdims=True), np.array(leads_to)

    def probability(self, pattern: tuple[Any, ...]) -> float:
        """The long-run probability that ``pattern`` starts at a given place."""
        chances, leads_to = self._automaton
        codes = {category: code for code, category in enumerate(self.categories.tolist())}
        if not set(pattern) <= set(codes):
            return 0.0
        shares = np.eye(1, len(chances))[0]
        for _ in range(10_000):
            # Staying put a tenth of the time makes a periodic chain settle, at the same shares.
            moved = np.bincount(leads_to.ravel(), (shares[:, None] * chances).ravel(), len(shares))
            change, shares = np.abs(moved - shares).max(), 0.1 * shares + 0.9 * moved
            if change < 1e-11:
                break
        for category in pattern:
            shares = np.bincount(
                leads_to[:, codes[category]], shares * chances[:, codes[category]], len(shares)
            )
        return float(shares.sum())

    def simulate_codes(self, uniforms: Array, n: int) -> Array:
        """Series of category numbers, one for each row of ``noise_length(n)`` uniform numbers."""
        chances, leads_to = self._automaton
        thresholds = np.cumsum(chances, axis=1)[:, :-1].T.copy()

        def advance(noise: Array) -> Array:
            codes, states = np.empty(noise.shape, dtype=np.int8), np.zeros(noise.shape[1], dtype=np.intp)
            for t, draws in enumerate(noise):
                codes[t] = chosen = (draws > thresholds.take(states, axis=1)).sum(axis=0)
                states = leads_to[states, chosen]
            return codes

        return run_recursion(advance, uniforms, n)


def _longest_ending(past: Past, known: dict[Past, Any]) -> Past:
    return next(past[start:] for start in range(len(past) + 1) if past[start:] in known)


def categories_of(values: Array) -> tuple[Array, Array]:
    """The distinct values in order, and each value's number among them."""
    categories, codes = np.unique(values, return_inverse=True)
    if len(categories) > MAX_CATEGORIES:
        raise InputError(
            f"The series has {len(categories):,} different values, and at most {MAX_CATEGORIES} can be taken "
            "as categories. Group the values into a few classes, or use a method for numbers."
        )
    return categories, codes


def checked_cutoff(cutoff: Any) -> float | str | None:
    if cutoff is None or (isinstance(cutoff, str) and cutoff == "aic"):
        return cutoff
    if not is_number(cutoff) or cutoff <= 0:
        raise InputError(f"The cutoff is {cutoff!r}. Give a number above 0, or 'aic'.")
    return float(cutoff)


def fit_vlmc(x: Any, cutoff: float | str | None = None) -> VLMC:
    """Fit a variable length Markov chain (Bühlmann 2002).

    Parameters
    ----------
    x
        A series of categories, or a string of letters.
    cutoff
        A longer past is kept only if it gains more than this in log-likelihood. By default half the 95% point
        of χ² with one degree of freedom fewer than there are categories; "aic" chooses it.

    Returns
    -------
    VLMC
        The chain, with its ``order``, its ``counts`` and the ``probability`` of any pattern.

    Examples
    --------
    >>> fit_vlmc("aab" * 30).order
    2
    """
    return grow_chain(usable_series(list(x) if isinstance(x, str) else x).values, checked_cutoff(cutoff))


def grow_chain(values: Array, cutoff: float | str | None = None) -> VLMC:
    categories, codes = categories_of(values)
    standard = float(chdtri(max(len(categories) - 1, 1), 0.05) / 2)
    if not isinstance(cutoff, str):
        cutoff = cutoff or standard
        return VLMC(categories, _prune(_grow(codes, len(categories), cutoff), cutoff), cutoff)
    cutoffs = standard * np.geomspace(0.5, 8, 17)
    levels = _grow(codes, len(categories), cutoffs[0])
    chains = [VLMC(categories, _prune(levels, c), float(c)) for c in cutoffs]
    aic = np.array([chain.aic for chain in chains])
    return replace(chains[int(np.argmin(aic))], aic_curve=np.column_stack([cutoffs, aic]))


@dataclass(frozen=True)
class _Level:
    """The pasts of one length: each is its parent with one older category."""

    parents: Array
    older: Array
    counts: Array
    gains: Array


def _grow(codes: Array, k: int, cutoff: float) -> list[_Level]:
    """Every past seen at least twice, but for those that could never survive pruning."""
    nothing = np.zeros(1, dtype=np.intp)
    levels = [_Level(nothing, nothing, np.bincount(codes, minlength=k)[None], np.array([np.inf]))]
    times, nodes = np.arange(len(codes)), np.zeros(len(codes), dtype=np.intp)
    for depth in range(1, MAX_DEPTH + 1):
        above = levels[-1].counts
        log_shares = xlogy(above > 0, above / above.sum(axis=1, keepdims=True))
        # No longer past can gain more than all the uncertainty that is left under this one.
        promising = -(above * log_shares).sum(axis=1) > cutoff
        alive = promising[nodes] & (times >= depth)
        times = times[alive]
        keys = nodes[alive] * k + codes[times - depth]
        repeated = np.bincount(keys, minlength=len(above) * k) >= 2
        if not repeated.any():
            break
        times, nodes = times[repeated[keys]], (np.cumsum(repeated) - 1)[keys[repeated[keys]]]
        parents, older = np.divmod(np.flatnonzero(repeated), k)
        counts = np.bincount(nodes * k + codes[times], minlength=len(parents) * k).reshape(-1, k)
        own = xlogy(counts, counts / counts.sum(axis=1, keepdims=True))
        levels.append(_Level(parents, older, counts, (own - counts * log_shares[parents]).sum(axis=1)))
    return levels


def _prune(levels: list[_Level], cutoff: float) -> dict[Past, Array]:
    """Keep each past that gains more than the cutoff, and the shorter ones that lead to it."""
    kept = [level.gains > cutoff for level in levels]
    for depth in range(len(levels) - 1, 0, -1):
        kept[depth - 1][levels[depth].parents[kept[depth]]] = True
    pasts: dict[int, Past] = {0: ()}
    counts: dict[Past, Array] = {(): levels[0].counts[0]}
    for level, keep in zip(levels[1:], kept[1:], strict=True):
        pasts = {int(i): (int(level.older[i]), *pasts[level.parents[i]]) for i in np.flatnonzero(keep)}
        counts.update({past: level.counts[i].copy() for i, past in pasts.items()})
    return counts
