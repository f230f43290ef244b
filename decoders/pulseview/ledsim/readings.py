"""What many readings of one width prove together, where a single reading proves less."""
import collections

from .chipsets import Window

NS_PER_S = 10**9
ON_LIMIT_NS = 5
STEADY_RATE_HZ = 16_000_000
STEADY_COUNT = 100
STEADY_SHARE = 20  # Each of the two widths is at least one reading in so many.


class Readings:
    """The high times of one bit value so far, in samples."""

    def __init__(self, window: Window, samplerate_hz: int) -> None:
        self._window = window
        self._samplerate_hz = samplerate_hz
        self._sample_ns = NS_PER_S / samplerate_hz
        self._counts: collections.Counter[int] = collections.Counter()
        self._sum = 0
        self.count = 0

    def add(self, samples: int) -> None:
        self._counts[samples] += 1
        self._sum += samples
        self.count += 1

    def is_steadily_inside(self) -> bool:
        """A steady width reads as two neighbouring ones, and lies between them."""
        if (self._samplerate_hz < STEADY_RATE_HZ or self.count < STEADY_COUNT
                or len(self._counts) != 2):
            return False
        shorter, longer = sorted(self._counts)
        return (longer == shorter + 1 and min(self._counts.values()) * STEADY_SHARE >= self.count
                and round(shorter * self._sample_ns) >= self._window.min_ns
                and not 0 < self._window.max_ns < round(longer * self._sample_ns))

    def limit_explains(self, samples: int) -> bool:
        """Whether the mean is on a limit, and a width there could give that reading."""
        mean_ns = self._sum / self.count * self._sample_ns
        return (any(limit and abs(mean_ns - limit) <= ON_LIMIT_NS for limit in self._window)
                and abs(samples * self._sample_ns - mean_ns) <= self._sample_ns + ON_LIMIT_NS + 0.5)
