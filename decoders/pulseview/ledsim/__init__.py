"""
WS28xx and similar one-wire LED strips, checked against their datasheets.

Shows bits, pixels, resets and timing faults by the rules of 'ledsim verify'.
A bit is read from the width of its pulse, and a time is a fault only when it
lies outside its window wherever between two samples the edges really were.
"""

from .pd import Decoder

__all__ = ["Decoder"]
