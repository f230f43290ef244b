"""The chipset profiles, from the table that ledsim's build writes beside this file."""
import json
import pathlib
from typing import Any, NamedTuple


class Window(NamedTuple):
    """Inclusive limits. 0 means that the datasheet prints none."""

    min_ns: int
    max_ns: int

    def __str__(self) -> str:
        if self.min_ns and self.max_ns:
            return f"{self.min_ns} to {self.max_ns} ns"
        return f"at least {self.min_ns} ns" if self.min_ns else f"at most {self.max_ns} ns"


class Framing(NamedTuple):
    """A preamble, a header or a trailer. A part that has none has one with no bytes."""

    name: str
    model: list[int]
    free_bits: list[int]  # settings, which may have any value
    pauses: int = 0  # bit k lets the line pause after byte k

    @property
    def bits(self) -> int:
        """A preamble's complement follows it."""
        return len(self.model) * (16 if self.name == "preamble" else 8)

    def matches(self, sent: bytes) -> bool:
        return (all((byte ^ model) & ~free == 0
                    for byte, model, free in zip(sent, self.model, self.free_bits))
                and all(byte ^ complement == 0xFF
                        for byte, complement in zip(sent, sent[len(self.model):])))


class Chipset(NamedTuple):
    windows: dict[str, Window]  # t0h, t1h, t0l, t1l and period
    reset_min_ns: int
    order: str
    bits_per_channel: int
    idles_high: bool
    reserves_ff: bool  # as the first byte of an LED
    head: Framing
    trailer: Framing


def _framing(row: dict[str, Any], name: str) -> Framing:
    return Framing(name, row[name]["bytes"], row[name]["free_bits"], row[name]["pauses"])


def _profile(row: dict[str, Any]) -> Chipset:
    windows = {name: Window(*limits) for name, limits in row["windows_ns"].items()}
    head = (Framing("preamble", row["preamble"], row["free_bits"]) if row["preamble"]
            else _framing(row, "header"))
    return Chipset(windows, row["reset_min_us"] * 1000, row["order"], row["bits_per_channel"],
                   row["idles_high"], row["reserves_ff"], head, _framing(row, "trailer"))


def _load() -> dict[str, Chipset]:
    table = json.loads(pathlib.Path(__file__).with_name("chipsets.json").read_bytes())
    return {name: _profile(row)
            for row in table for name in [row["name"], *row["aliases"].split()]}


CHIPSETS = _load()
