"""Gathers a frame's bits into its head, pixels and trailer."""
from typing import NamedTuple

from .chipsets import Chipset, Framing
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
        if "".join(sorted(letters)) not in ("BGR", "BGRW", "BGRWW", "BGRWWW"):
            raise ValueError(f"the order '{order}' needs R, G and B once each, and up to three W")
        self.chipset = chipset
        self.pixel_bits = len(letters) * chipset.bits_per_channel
        # A trailer as long as an LED could pass for one, so each LED waits for so many more bits.
        self.lookahead_bits = chipset.trailer.bits // self.pixel_bits * self.pixel_bits
        self._places = sorted(range(len(letters)), key=lambda at: "RGBW".index(letters[at]))

    def color(self, bits: list[Bit]) -> str:
        digits, step = _hex(bits), self.chipset.bits_per_channel // 4
        return "#" + "".join(digits[at * step:(at + 1) * step] for at in self._places)


def _hex(bits: list[Bit]) -> str:
    value = 0
    for bit in bits:
        value = value << 1 | bit.value
    return f"{value:0{len(bits) // 4}x}"


def _matches(framing: Framing, bits: list[Bit]) -> bool:
    return framing.matches(bytes.fromhex(_hex(bits)))


def _show_framing(framing: Framing, bits: list[Bit], timing: Timing, draw: Draw) -> None:
    title = framing.name.title()
    start, end = bits[0].rise, bits[-1].fall
    draw(Mark(title), start, end, f"{title} {_hex(bits)}", title[:3])
    if not _matches(framing, bits):
        timing.fault(Mark.ERROR, start, end, framing.name,
                     f"{_hex(bits)} is not what this part expects")


class Frame:
    """A frame whose start was seen. Each pixel is drawn as it completes."""

    def __init__(self, layout: Layout, timing: Timing, draw: Draw) -> None:
        self._layout = layout
        self._timing = timing
        self._draw = draw
        self._bits: list[Bit] = []  # those not yet drawn
        self._last = Bit(0, 0, 0)
        self._count = 0
        self._leds = 0

    def add(self, bit: Bit) -> None:
        head = self._layout.chipset.head
        self._bits.append(bit)
        self._last = bit
        self._count += 1
        if self._count == head.bits:
            _show_framing(head, self._bits, self._timing, self._draw)
            self._bits.clear()
        elif self._count > head.bits:
            self._show_pixels(self._layout.lookahead_bits)

    def may_pause(self) -> bool:
        """After the latest bit."""
        pauses = self._layout.chipset.head.pauses
        return self._count % 8 == 0 and bool(pauses >> (self._count // 8 - 1) & 1)

    def end(self) -> None:
        head, trailer = self._layout.chipset.head, self._layout.chipset.trailer
        size, count = self._layout.pixel_bits, self._count - head.bits
        if count < 0:
            self._fault(self._bits, head.name, "the frame ends inside it")
        elif trailer.bits % size and count % size == 0:
            self._show_pixels(0)
            self._fault([self._last], "trailer", "the frame ends without it")
        elif count < trailer.bits:
            self._fault([self._last], "trailer", "the frame ends inside it")
        elif spare := (count - trailer.bits) % size:
            self._fault(self._bits, "partial-pixel", f"the frame ends with {spare} bits left over")
        elif trailer.bits:
            _show_framing(trailer, self._bits, self._timing, self._draw)

    def _show_pixels(self, kept_bits: int) -> None:
        size = self._layout.pixel_bits
        while len(self._bits) >= size + kept_bits:
            bits, self._bits = self._bits[:size], self._bits[size:]
            color = self._layout.color(bits)
            self._draw(Mark.PIXEL, bits[0].rise, bits[-1].fall, f"LED {self._leds}: {color}", color)
            if self._layout.chipset.reserves_ff and _hex(bits).startswith("ff"):
                self._fault(bits, "reserved-byte", "an LED of this part may not begin with FF")
            self._leds += 1

    def _fault(self, bits: list[Bit], kind: str, detail: str) -> None:
        self._timing.fault(Mark.ERROR, bits[0].rise, bits[-1].fall, kind, detail)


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

    def may_pause(self) -> bool:
        """After the latest bit, which may belong to what is left of a header."""
        return bool(self._layout.chipset.head.pauses >> (len(self._bits) - 1) // 8)

    def end(self) -> None:
        head, trailer = self._layout.chipset.head, self._layout.chipset.trailer
        size, count = self._layout.pixel_bits, len(self._bits) - trailer.bits
        if (0 < head.bits <= count and (count - head.bits) % size == 0
                and _matches(head, self._bits[:head.bits])):
            whole = Frame(self._layout, self._timing, self._draw)
            for bit in self._bits:
                whole.add(bit)
            whole.end()
            return
        for start in range(count % size, count, size):
            self._show(Mark.PIXEL, start)
        if trailer.bits and count >= 0:
            _show_framing(trailer, self._bits[count:], self._timing, self._draw)

    def _show(self, mark: Mark, start: int) -> None:
        bits = self._bits[start:start + self._layout.pixel_bits]
        self._draw(mark, bits[0].rise, bits[-1].fall, self._layout.color(bits))
