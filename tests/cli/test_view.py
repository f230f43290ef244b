"""decode --view."""
import fcntl
import os
import pty
import re
import struct
import subprocess
import termios

from ledsim_case import LEDSIM, LedsimCase

PLAIN = {name: value for name, value in os.environ.items() if "COLOR" not in name}
HUES = ["#ff0000", "#ffff00", "#00ff00", "#00ffff", "#0000ff", "#ff00ff", "#ffffff", "#000000",
        "#010000"]


class ViewTest(LedsimCase):
    def send(self, frames, *options):
        rows = [f"{frame},0,{led},{color}\n"
                for frame, colors in enumerate(frames) for led, color in enumerate(colors)]
        self.write("p.csv", "frame,lane,led,color\n" + "".join(rows))
        self.ledsim("encode", "--pixels", "p.csv", *options)

    def piped(self, *options, **variables):
        return self.ledsim("decode", "ledsim.vcd", "--view", *options,
                           env={**PLAIN, **variables}).stdout

    def on_terminal(self, columns, **variables):
        ours, theirs = pty.openpty()
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        subprocess.run([LEDSIM, "decode", "ledsim.vcd", "--view"], cwd=self.folder, stdout=theirs,
                       env={**PLAIN, "TERM": "xterm", **variables}, check=True, timeout=300)
        os.write(theirs, b"\0")
        text = b""
        while not text.endswith(b"\0"):
            text += os.read(ours, 65536)
        os.close(theirs)
        os.close(ours)
        return text[:-1].decode()

    def test_a_pipe_gets_letters_and_like_frames_share_a_row(self):
        self.send([HUES, HUES, HUES[::-1]])
        self.assertEqual(self.piped().splitlines()[:4],
                         ["lane0: 3 frames, as ws2812b", "frame LED  +0",
                          "  0-1   0  RYGCBMW.r", "    2   0  r.WMBCGYR"])

    def test_a_terminal_gets_the_colours_that_it_takes(self):
        self.send([HUES])
        self.assertEqual(re.findall(r"48;5;(\d+)m", self.on_terminal(80)),
                         "196 226 46 51 21 201 231 16 52".split())
        exact = re.findall(r"48;2;([\d;]+)m", self.on_terminal(80, COLORTERM="truecolor"))
        self.assertEqual(exact[1::7], ["255;255;0", "21;0;0"])
        self.assertNotIn("\033", self.on_terminal(80, NO_COLOR="1", FORCE_COLOR="1"))
        self.assertIn("48;5;196m", self.piped(FORCE_COLOR="1"))

    def test_a_long_strip_wraps_and_loses_no_led(self):
        self.send([["#ff0000"] * 100 + ["#0000ff"] * 33])
        rows = re.findall(r"^ +\d* +(\d+)  ([RB]+)\r$", self.on_terminal(64, NO_COLOR="1"), re.M)
        self.assertEqual(rows, [("0", "R" * 50), ("50", "R" * 50), ("100", "B" * 33)])

    def test_white_has_its_own_row_and_sixteen_bits_are_scaled(self):
        self.send([["#ff0000ff", "#00ff0000"]], "--chipset=sk6812-rgbw")
        self.assertIn("    0   0  RG\nwhite   0  W.\n", self.piped("--chipset=sk6812-rgbw"))
        self.send([["#ffff00000000", "#000000ff0000", "#000000000001"]], "--chipset=ws2816")
        self.assertIn("  Rgb\n", self.piped("--chipset=ws2816"))
