"""Covering as plain arrays: how many people to put on each candidate shift so that every need is met."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from planner.model.centre import Floats, Whole

Positions: TypeAlias = NDArray[np.intp]
WINDOW_DAYS = 8


@dataclass(frozen=True)
class Covering:
    """Minimise cost · count, where cover @ count >= need and 0 <= count <= most, in whole numbers."""

    cover: sparse.csc_array  # [interval, candidate], both in time order; 1 where it takes calls
    need: Whole
    cost: Floats
    most: Floats  # may be infinite
    day: Whole  # on which each candidate starts
    pattern: Whole  # the same for the candidates that are one shift on different days

    def price(self, count: Whole) -> float:
        return float(self.cost @ count)

    def intervals_of(self, candidate: int) -> Positions:
        first, stop = self.cover.indptr[candidate : candidate + 2]
        intervals: Positions = self.cover.indices[first:stop]
        return intervals

    def attainable(self) -> "Covering":
        """The need cut to what full shifts can give, and the caps to what can be of use.

        A cap binds one candidate alone, so filling them all leaves the least uncovered in every interval
        at once. Any schedule that leaves the least uncovered therefore meets exactly this need.
        """
        useful = np.zeros(len(self.cost))
        covering = np.diff(self.cover.indptr) > 0
        if covering.any():
            firsts = self.cover.indptr[:-1][covering]
            useful[covering] = np.maximum.reduceat(self.need[self.cover.indices], firsts)
        most = np.minimum(self.most, useful)
        return replace(self, need=np.minimum(self.need, self.cover @ most).astype(np.int64), most=most)

    def part(self, candidates: Positions, others: Whole | None = None) -> "Covering":
        """What is left for some candidates to cover, while the rest keep their counts in `others`."""
        cover = self.cover[:, candidates]
        need = self.need
        if others is not None:
            need = need - (self.cover @ others - cover @ others[candidates]).astype(np.int64)
        needy = np.flatnonzero((need > 0) & (cover.sum(axis=1) > 0))
        cover, need = _merged(cover[needy], need[needy])
        cost, most = self.cost[candidates], self.most[candidates]
        return Covering(cover, need, cost, most, self.day[candidates], self.pattern[candidates]).attainable()

    def components(self) -> list[Positions]:
        """The sets of candidates that share no needy interval with another set, so are solved apart."""
        needy = self.cover[np.flatnonzero(self.need > 0)]
        if not needy.nnz:
            return []
        intervals, candidates = needy.shape
        pointers = np.pad(needy.indptr, (0, intervals), "edge")  # the nodes: candidates, then intervals
        links = sparse.csr_array((needy.data, needy.indices + candidates, pointers), [sum(needy.shape)] * 2)
        labels = connected_components(links, directed=False)[1]
        useful = np.flatnonzero(np.diff(needy.indptr))
        ordered = useful[np.argsort(labels[useful], kind="stable")]
        return np.split(ordered, np.flatnonzero(np.diff(labels[ordered])) + 1)

    def windows(self) -> Iterator[Positions]:
        """The candidates of about a week at a time, with a day shared between neighbours."""
        first, last = self.day.min(), self.day.max()
        for day in range(first, max(last, first + 1), WINDOW_DAYS - 1):
            if len(inside := np.flatnonzero((self.day >= day) & (self.day < day + WINDOW_DAYS))):
                yield inside


def changes(cover: sparse.csc_array) -> sparse.csc_array:
    """Each row less the one before it: +1 where a shift comes on, -1 where it goes off."""
    rows = cover.shape[0]
    return sparse.csc_array(cover - sparse.eye_array(rows, k=-1, format="csc") @ cover)


def _merged(cover: sparse.csc_array, need: Whole) -> tuple[sparse.csc_array, Whole]:
    """Neighbouring intervals that the same candidates cover count as one, with the greatest need."""
    if not len(need):
        return cover, need
    firsts = np.unique(changes(cover).indices)
    return cover[firsts], np.maximum.reduceat(need, firsts)
