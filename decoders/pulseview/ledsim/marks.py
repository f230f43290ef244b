"""What the decoder can draw on the trace."""
import enum
from typing import Protocol


class Mark(enum.Enum):
    BIT = "Bit"
    RESET = "Reset"
    PIXEL = "Pixel"
    PREAMBLE = "Preamble"
    UNALIGNED_PIXEL = "Pixel, if the capture starts on one"
    ERROR = "Error"
    WARNING = "Warning"
    UNRESOLVED = "Too near a limit to tell"
    HEADER = "Header"
    TRAILER = "Trailer"

    @property
    def key(self) -> str:
        return self.name.lower().replace("_", "-")


class Draw(Protocol):
    def __call__(self, mark: Mark, start: int, end: int, *texts: str) -> None:
        """Marks a span of samples. The texts run from the longest to the shortest."""
