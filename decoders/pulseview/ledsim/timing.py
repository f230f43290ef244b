"""Judges the width of each level, allowing for the capture's resolution."""
from typing import NamedTuple

from .chipsets import Chipset, Window
from .marks import Draw, Mark
from .readings import NS_PER_S, ON_LIMIT_NS, STEADY_COUNT, Readings

STUCK_HIGH_NS = 5_000
GLITCH_NS = 100
STALL_NS = 5_000
COARSEST_NS = 250
LONGEST_FRAME_NS = 100_000_000


class Width(NamedTuple):
    """A measured time, and the bounds between which the real one lay."""

    ns: int
    least_ns: int
    most_ns: int

    def __str__(self) -> str:
        return f"{self.ns / 1000:.4g} us" if 10_000 <= self.ns < 10**7 else f"{self.ns} ns"

    def under(self, limit_ns: int) -> bool:
        """Surely so. The bounds themselves are not reached, unless they are one exact time."""
        return self.most_ns <= limit_ns and self.least_ns < limit_ns

    def over(self, limit_ns: int) -> bool:
        return self.least_ns >= limit_ns and self.most_ns > limit_ns

    def outside(self, window: Window) -> bool:
        return self.under(window.min_ns) or (window.max_ns > 0 and self.over(window.max_ns))

    def inside(self, window: Window) -> bool:
        return ((not window.min_ns or self.least_ns >= window.min_ns)
                and (not window.max_ns or self.most_ns <= window.max_ns))


class Timing:
    """Takes spans in samples, and draws the faults that it finds in them."""

    def __init__(self, chipset: Chipset, samplerate_hz: int, exact: bool, max_gap_ns: int,
                 draw: Draw) -> None:
        self._windows = chipset.windows
        self._samplerate_hz = samplerate_hz
        self.doubt = 0 if exact else 1
        self._max_gap_ns = max_gap_ns
        self._draw = draw
        self._twice_threshold_ns = self._windows["t0h"].max_ns + self._windows["t1h"].min_ns
        self._longest_low_ns = max(self._windows["t0l"].max_ns, self._windows["t1l"].max_ns)
        resolution_ns = self._rounded_ns(self.doubt)
        self.too_coarse = resolution_ns > max(COARSEST_NS, self._windows["t0h"].min_ns)
        self.stuck_samples = self._fewest_samples(STUCK_HIGH_NS)
        self.reset_samples = max(1, self._fewest_samples(chipset.reset_min_ns) - self.doubt)
        self.longest_frame_samples = self._fewest_samples(LONGEST_FRAME_NS)
        self._readings = [Readings(self._windows[kind], samplerate_hz) for kind in ("t0h", "t1h")]
        self._waiting: list[list[tuple[int, int]]] = [[], []]

    def _fewest_samples(self, ns: int) -> int:
        """That last so long, to the nearest nanosecond."""
        return -(-(2 * ns - 1) * self._samplerate_hz // (2 * NS_PER_S))

    def _rounded_ns(self, samples: int) -> int:
        return (2 * samples * NS_PER_S + self._samplerate_hz) // (2 * self._samplerate_hz)

    def _width(self, samples: int) -> Width:
        return Width(self._rounded_ns(samples),
                     self._rounded_ns(samples - self.doubt),
                     self._rounded_ns(samples + self.doubt))

    def fault(self, mark: Mark, start: int, end: int, kind: str, detail: str) -> None:
        if not self.too_coarse:
            self._draw(mark, start, end, f"{kind}: {detail}", kind, "!")

    def _judge(self, mark: Mark, start: int, end: int, kind: str) -> None:
        width, window = self._width(end - start), self._windows[kind]
        if width.outside(window):
            self.fault(mark, start, end, kind, f"{width}, allowed {window}")

    def shows_frame_edge(self, idle_samples: int) -> bool:
        """Whether so long an idle at the capture's start shows that no frame is cut there."""
        idle = self._width(idle_samples)
        return idle.most_ns >= self._max_gap_ns and idle.over(self._longest_low_ns)

    def _judge_near_high(self, bit: int, rise: int, fall: int) -> None:
        kind, readings = f"t{bit}h", self._readings[bit]
        width, window = self._width(fall - rise), self._windows[kind]
        if width.outside(window) and not readings.limit_explains(fall - rise):
            self._judge(Mark.ERROR, rise, fall, kind)
        elif not readings.is_steadily_inside() and not self.too_coarse:
            self._draw(Mark.UNRESOLVED, rise, fall,
                       f"{kind}: {width.least_ns} to {width.most_ns} ns, allowed {window}",
                       f"{kind}?", "?")

    def judge_waiting_highs(self) -> None:
        for bit in 0, 1:
            self._judge_waiting(bit)

    def _judge_waiting(self, bit: int) -> None:
        for rise, fall in self._waiting[bit]:
            self._judge_near_high(bit, rise, fall)
        self._waiting[bit].clear()

    def read_high(self, rise: int, fall: int) -> int:
        """The pulse's bit. One that is stuck has been reported already.

        A high near a limit is judged with the others of its value. The first ones wait for those,
        or for the frame's end.
        """
        bit = int(2 * self._rounded_ns(fall - rise) >= self._twice_threshold_ns)
        if fall - rise >= self.stuck_samples:
            return bit
        self._readings[bit].add(fall - rise)
        width, window = self._width(fall - rise), self._windows[f"t{bit}h"]
        reach_ns = 2 * ON_LIMIT_NS + 1
        if not self.doubt or Width(width.ns, width.least_ns - reach_ns,
                                   width.most_ns + reach_ns).outside(window):
            self._judge(Mark.ERROR, rise, fall, f"t{bit}h")
        elif not width.inside(window):
            self._waiting[bit].append((rise, fall))
        if self._readings[bit].count >= STEADY_COUNT:
            self._judge_waiting(bit)
        return bit

    def judge_low(self, bit: int, rise: int, fall: int, next_rise: int, may_pause: bool) -> None:
        """Of the low between two pulses of one frame."""
        low = self._width(next_rise - fall)
        pause = low.over(self._longest_low_ns)
        is_gap, is_stall = pause and low.least_ns >= self._max_gap_ns, pause and low.ns >= STALL_NS
        if may_pause and (is_gap or is_stall):
            return
        if is_gap:
            self.fault(Mark.ERROR, fall, next_rise, "gap", f"{low}, at which some parts latch")
        elif is_stall:
            self.fault(Mark.WARNING, fall, next_rise, "stall", f"a pause of {low}")
        else:
            if low.under(GLITCH_NS):
                self.fault(Mark.ERROR, fall, next_rise, "glitch", f"a dip of {low}")
            self._judge(Mark.WARNING, fall, next_rise, f"t{bit}l")
            if fall - rise < self.stuck_samples:
                self._judge(Mark.WARNING, rise, next_rise, "period")
