"""Gathers a frame's bits into its preamble and pixels."""
from typing import NamedTuple

from .chipsets import Chipset
from .marks import Draw, Mark
from .timing import Timing


class Bit(NamedTuple):
    value: int
    rise: int
    fall: int


class Layout:
    """How bits make colours."""

    def __init__(self, chipset: Chipset, order: str) -> None:
        letters = order.upper() or chipset.order
        if "".join(sorted(letters)) not in ("BGR", "BGRW", "BGRWW"):
            raise ValueError(f"the order '{order}' needs R, G and B once each, and up to two W")
        self.chipset = chipset
        self.pixel_bits = len(letters) * chipset.bits_per_channel
        self.preamble_bits = len(chipset.preamble) * 16
        self._places = sorted(range(len(letters)), key=lambda at: "RGBW".index(letters[at]))

    def color(self, bits: list[Bit]) -> str:
        digits, step = _hex(bits), self.chipset.bits_per_channel // 4
        return "#" + "".join(digits[at * step:(at + 1) * step] for at in self._places)

    def is_preamble(self, bits: list[Bit]) -> bool:
        sent, wanted = bytes.fromhex(_hex(bits)), self.chipset.preamble
        return all((byte ^ model) & ~free == 0 and byte ^ complement == 0xFF
                   for byte, complement, model, free
                   in zip(sent, sent[len(wanted):], wanted, self.chipset.free_bits))


def _hex(bits: list[Bit]) -> str:
    value = 0
    for bit in bits:
        value = value << 1 | bit.value
    return f"{value:0{len(bits) // 4}x}"


class Frame:
    """A frame whose start was seen. Each pixel is drawn as it completes."""

    def __init__(self, layout: Layout, timing: Timing, draw: Draw) -> None:
        self._layout = layout
        self._timing = timing
        self._draw = draw
        self._bits: list[Bit] = []
        self._leds = 0
        self._in_preamble = layout.preamble_bits > 0

    def add(self, bit: Bit) -> None:
        bits = self._bits
        bits.append(bit)
        if self._in_preamble and len(bits) == self._layout.preamble_bits:
            self._draw(Mark.PREAMBLE, bits[0].rise, bit.fall, f"Preamble {_hex(bits)}", "Pre")
            if not self._layout.is_preamble(bits):
                self._fault("preamble", f"{_hex(bits)} is not what this part expects")
            self._in_preamble = False
            bits.clear()
        elif not self._in_preamble and len(bits) == self._layout.pixel_bits:
            color = self._layout.color(bits)
            self._draw(Mark.PIXEL, bits[0].rise, bit.fall, f"LED {self._leds}: {color}", color)
            if self._layout.chipset.reserves_ff and _hex(bits).startswith("ff"):
                self._fault("reserved-byte", "an LED of this part may not begin with FF")
            self._leds += 1
            bits.clear()

    def end(self) -> None:
        if self._in_preamble:
            self._fault("preamble", "the frame ends inside it")
        elif self._bits:
            self._fault("partial-pixel", f"the frame ends with {len(self._bits)} bits left over")

    def _fault(self, kind: str, detail: str) -> None:
        self._timing.fault(Mark.ERROR, self._bits[0].rise, self._bits[-1].fall, kind, detail)


class CutFrame:
    """A frame that began before the capture, so that only its end shows where its pixels lie.

    A decoder is not told when the capture ends. In case that comes first, the pixels as counted
    from the first bit are drawn meanwhile, in a row of their own.
    """

    def __init__(self, layout: Layout, timing: Timing, draw: Draw) -> None:
        self._layout = layout
        self._timing = timing
        self._draw = draw
        self._bits: list[Bit] = []

    def add(self, bit: Bit) -> None:
        self._bits.append(bit)
        if len(self._bits) % self._layout.pixel_bits == 0:
            self._show(Mark.UNALIGNED_PIXEL, len(self._bits) - self._layout.pixel_bits)

    def end(self) -> None:
        size, lead = self._layout.pixel_bits, self._layout.preamble_bits
        count = len(self._bits)
        if (0 < lead <= count and (count - lead) % size == 0
                and self._layout.is_preamble(self._bits[:lead])):
            whole = Frame(self._layout, self._timing, self._draw)
            for bit in self._bits:
                whole.add(bit)
            return
        for start in range(count % size, count, size):
            self._show(Mark.PIXEL, start)

    def _show(self, mark: Mark, start: int) -> None:
        bits = self._bits[start:start + self._layout.pixel_bits]
        self._draw(mark, bits[0].rise, bits[-1].fall, self._layout.color(bits))
