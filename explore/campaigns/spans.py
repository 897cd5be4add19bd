"""Which positions of a long sequence are done, in memory that does not grow with their number."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator


class Spans:
    """A union of ranges, kept as the sorted ends of its separate stretches."""

    def __init__(self) -> None:
        self._ends: list[int] = []

    @property
    def size(self) -> int:
        return sum(self._ends[1::2]) - sum(self._ends[::2])

    def add(self, start: int, end: int) -> None:
        first, last = bisect_left(self._ends, start), bisect_right(self._ends, end)
        self._ends[first:last] = [start] * (first % 2 == 0) + [end] * (last % 2 == 0)

    def missing(self, start: int, end: int, step: int) -> Iterator[range]:
        """What start..end−1 lacks, cut at the multiples of `step`."""
        while start < end:
            place = bisect_right(self._ends, start)
            following = self._ends[place] if place < len(self._ends) else end
            if place % 2 == 0:
                following = min(following, end, start - start % step + step)
                yield range(start, following)
            start = following
