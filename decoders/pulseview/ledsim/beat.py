"""Tells which edges come at a steady rate while the widths change with the data."""
import collections

from .frame import Bit

FEWEST_VOTES = 4


class Beat:
    """Three bits in a row give two periods from rise to rise, and two from fall to fall. Where just
    one of those pairs is equal, it is a vote for that kind of edge."""

    def __init__(self, doubt_samples: int) -> None:
        self._doubt = doubt_samples
        self._bits: collections.deque[Bit] = collections.deque(maxlen=3)
        self._leading = 0
        self._trailing = 0

    def add(self, bit: Bit) -> None:
        self._bits.append(bit)
        if len(self._bits) < 3:
            return
        first, second, third = self._bits
        rises = second.rise - first.rise, third.rise - second.rise
        falls = second.fall - first.fall, third.fall - second.fall
        if max(rises + falls) > 3 * min(rises + falls):
            return
        slack = self._doubt + sum(rises) / 32
        rise_change, fall_change = abs(rises[1] - rises[0]), abs(falls[1] - falls[0])
        self._leading += rise_change <= slack and fall_change > rise_change + slack
        self._trailing += fall_change <= slack and rise_change > fall_change + slack

    def is_trailing(self) -> bool:
        return self._trailing >= max(FEWEST_VOTES, 5 * self._leading)
