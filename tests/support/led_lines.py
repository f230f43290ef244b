"""Builds the waveforms of LED lanes as VCD. Times are in nanoseconds."""
import collections

LATCH = 400_000


class Line:
    def __init__(self, t0h=350, t1h=800, period=1250, rest=LATCH):
        self.highs, self.period = (t0h, t1h), period
        self.levels, self.now = [], 0
        self.hold(0, rest)

    def hold(self, level, length):
        if length and (not self.levels or self.levels[-1][1] != level):
            self.levels.append((round(self.now), level))
        self.now += length
        return self

    def pulse(self, high, low):
        return self.hold(1, high).hold(0, low)

    def send(self, data):
        for byte in data:
            for bit in f"{byte:08b}":
                self.pulse(self.highs[int(bit)], self.period - self.highs[int(bit)])
        return self

    def leds(self, count):
        return self.send(b"\x12\xa5\xc3" * count)

    def latch(self):
        return self.hold(0, LATCH)

    def frame(self, count):
        return self.leds(count).latch()

    def inverted(self):
        self.levels = [(time, 1 - level) for time, level in self.levels]
        return self


def vcd(*lines):
    """The lines are named D0, D1 and so on."""
    changes = collections.defaultdict(str)
    text = ["$timescale 1ns $end"]
    for k, line in enumerate(lines):
        text.append(f"$var wire 1 s{k} D{k} $end")
        for time, level in line.levels:
            changes[time] += f"\n{level}s{k}"
    changes[round(max(line.now for line in lines))] += ""
    text += ["$enddefinitions $end"] + [f"#{time}{changes[time]}" for time in sorted(changes)]
    return "\n".join(text) + "\n"
