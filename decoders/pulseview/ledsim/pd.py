"""The decoder as libsigrokdecode sees it: options, rows, and the walk from edge to edge."""
from typing import Any

import sigrokdecode as srd

from .beat import Beat
from .chipsets import CHIPSETS
from .frame import Bit, CutFrame, Frame, Layout
from .marks import Mark
from .timing import STUCK_HIGH_NS, Timing

CLASS_OF = {mark: index for index, mark in enumerate(Mark)}


def _row(key: str, title: str, *marks: Mark) -> tuple[str, str, tuple[int, ...]]:
    return key, title, tuple(CLASS_OF[mark] for mark in marks)


class Decoder(srd.Decoder):
    api_version = 3
    id = "ledsim"
    name = "ledsim"
    longname = "WS28xx LED strip, with timing checks"
    desc = "Bits, pixels, resets and datasheet timing of one-wire LED strips."
    license = "gplv3+"
    inputs = ["logic"]
    outputs: list[str] = []
    tags = ["Display", "Lighting"]
    channels = ({"id": "din", "name": "DIN", "desc": "Data line"},)
    options: Any = (
        {"id": "chipset", "desc": "Chipset", "default": "ws2812",
         "values": tuple(sorted(CHIPSETS))},
        {"id": "order", "desc": "Wire order, if not the chipset's", "default": ""},
        {"id": "invert", "desc": "Probed upside down", "default": "no", "values": ("no", "yes")},
        {"id": "edges", "desc": "Edge times", "default": "sampled",
         "values": ("sampled", "exact")},
        {"id": "max_gap_us", "desc": "Pause that is an error (us)", "default": 20},
    )
    annotations = tuple((mark.key, mark.value) for mark in Mark)
    annotation_rows = (
        _row("bits", "Bits", Mark.BIT, Mark.RESET),
        _row("pixels", "Pixels", Mark.PIXEL, Mark.PREAMBLE, Mark.HEADER, Mark.TRAILER),
        _row("unaligned-pixels", "Unaligned", Mark.UNALIGNED_PIXEL),
        _row("errors", "Errors", Mark.ERROR),
        _row("warnings", "Warnings", Mark.WARNING),
        _row("unresolved-times", "Unresolved", Mark.UNRESOLVED),
    )

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self._samplerate_hz = 0

    def metadata(self, key: int, value: int) -> None:
        if key == srd.SRD_CONF_SAMPLERATE:
            self._samplerate_hz = value

    def start(self) -> None:
        self._output = self.register(srd.OUTPUT_ANN)

    def _draw(self, mark: Mark, start: int, end: int, *texts: str) -> None:
        self.put(start, end, self._output, [CLASS_OF[mark], list(texts)])

    def _configure(self) -> None:
        if not self._samplerate_hz:
            raise ValueError("timing needs a sample rate, and this capture has none")
        chipset = CHIPSETS.get(self.options["chipset"].lower())
        if not chipset:
            raise ValueError(f"unknown chipset '{self.options['chipset']}'")
        self._idle_level = int(chipset.idles_high != (self.options["invert"] == "yes"))
        self._layout = Layout(chipset, self.options["order"])
        self._timing = Timing(chipset, self._samplerate_hz, self.options["edges"] == "exact",
                              self.options["max_gap_us"] * 1000, self._draw)

    def _holds(self, samples: int) -> bool:
        """Waits so long, or until the next edge. True if the level lasted that long."""
        start = self.samplenum
        self._level, = self.wait([{0: "e"}, {"skip": samples}])
        return self.samplenum - start >= samples

    def _wait_for(self, level: int) -> int:
        if self._level != level:
            self._level, = self.wait([{0: "e"}])
        return self.samplenum

    def _read_pulse(self, rise: int) -> Bit:
        if self._holds(self._timing.stuck_samples):
            self._timing.fault(Mark.ERROR, rise, self.samplenum, "stuck-high",
                               f"a pulse of {STUCK_HIGH_NS // 1000} us or more")
        fall = self._wait_for(self._idle_level)
        bit = Bit(self._timing.read_high(rise, fall), rise, fall)
        self._draw(Mark.BIT, rise, fall, str(bit.value))
        return bit

    def _is_reset(self) -> bool:
        """Of the rest that begins now."""
        start = self.samplenum
        if not self._holds(self._timing.reset_samples):
            return False
        self._draw(Mark.RESET, start, self.samplenum, "Reset", "R")
        return True

    def _read_frame(self, frame: Frame | CutFrame) -> None:
        start = self._wait_for(1 - self._idle_level)
        latch_is_due = start + self._timing.longest_frame_samples
        beat = Beat(self._timing.doubt)
        while True:
            bit = self._read_pulse(self.samplenum)
            frame.add(bit)
            beat.add(bit)
            if self._is_reset():
                break
            self._timing.judge_low(bit.value, bit.rise, bit.fall, self.samplenum, frame.may_pause())
            if bit.rise < latch_is_due <= self.samplenum:
                self._timing.fault(Mark.WARNING, start, bit.fall, "no-latch",
                                   "100 ms of data with no reset")
        self._timing.judge_waiting_highs()
        frame.end()
        if beat.is_trailing():
            self._timing.fault(Mark.WARNING, start, bit.fall, "polarity",
                               "the trailing edges keep the beat, so the data may be inverted")

    def decode(self) -> None:
        self._configure()
        self._level, = self.wait()
        if self._timing.too_coarse:
            self._draw(Mark.UNRESOLVED, 0, self._timing.reset_samples,
                       "Sampled too slowly to judge: pulses may be missing", "Too slow", "?")
        start = self._wait_for(self._idle_level)
        if not self._is_reset() and not self._timing.shows_frame_edge(self.samplenum - start):
            self._read_frame(CutFrame(self._layout, self._timing, self._draw))
        while True:
            self._read_frame(Frame(self._layout, self._timing, self._draw))
