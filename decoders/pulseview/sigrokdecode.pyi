# Types for the part of libsigrokdecode's built-in module that the decoder uses.
from typing import Any

OUTPUT_ANN: int
SRD_CONF_SAMPLERATE: int

class Decoder:
    options: Any  # a tuple of descriptions on the class, and a dict of values on an instance
    samplenum: int
    def register(self, output_type: int) -> int: ...
    def put(self, start: int, end: int, output: int, data: list[object]) -> None: ...
    def wait(self, conditions: list[dict[int | str, int | str]] = ...) -> tuple[int, ...]: ...
