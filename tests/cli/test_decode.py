"""The pixels that decode prints."""
import os

from led_lines import Line, vcd
from ledsim_case import ERROR, LedsimCase


class Decode(LedsimCase):
    def rows(self, lines, *words):
        done = self.ledsim("decode", self.write("a.vcd", vcd(*lines)), *words)
        self.assertEqual(done.stdout.split()[0], "frame,lane,led,color")
        return done.stdout.split()[1:]

    def test_rows_are_in_order_though_lanes_are_not_in_step(self):
        late = Line(rest=5_000_000).send([1, 2, 3]).latch().send([4, 5, 6, 7, 8, 9])
        self.assertEqual(self.rows([late, Line(), Line().frame(1).frame(1).frame(1)]),
                         ["0,0,0,#020103", "0,1,0,#a512c3", "1,0,0,#050406", "1,0,1,#080709",
                          "1,1,0,#a512c3", "2,1,0,#a512c3"])

    def test_colours_are_red_first_at_the_parts_depth(self):
        line = Line().send(range(1, 7)).latch()
        for words, color in [("--order WBRGW", "#0304020105"), ("--chipset ws2814a", "#02030401"),
                             ("--chipset ws2816", "#030401020506")]:
            self.assertEqual(self.rows([line], *words.split()), ["0,0,0," + color])

    def test_lists_count_lanes_and_not_channels(self):
        lines = [Line(), Line().frame(1), Line().frame(2)]
        self.assertEqual(self.rows(lines, "--chipset", "ws2812,ws2816"),
                         ["0,0,0,#a512c3", "0,1,0,#c31212a5a5c3"])

    def test_the_cross_check_leaves_the_csv_alone(self):
        self.write("a.vcd", vcd(Line().frame(2)))
        done = self.ledsim("decode", "a.vcd", "--cross-check")
        self.assertEqual(done.stdout, self.ledsim("decode", "a.vcd").stdout)
        self.assertIn("agrees on all 2 pixels", done.stderr)

    def test_a_failing_lane_is_decoded_with_a_warning(self):
        self.write("a.vcd", vcd(Line(t0h=100).frame(1)))
        done = self.ledsim("decode", "a.vcd")
        self.assertIn("0,0,0,#a512c3", done.stdout)
        self.assertIn("D0 fails (t0h)", done.stderr)

    def test_long_lanes_go_through_a_temporary_file(self):
        line = Line()
        for frame in range(2):
            line.send(byte for led in range(4096 + frame) for byte in (led >> 8, frame, led & 255))
            line.latch()
        rows = self.rows([line, Line().frame(1)])
        wanted = [f"{frame},0,{led},#{frame:02x}{led:04x}"
                  for frame in range(2) for led in range(4096 + frame)]
        self.assertEqual(rows, wanted[:4096] + ["0,1,0,#a512c3"] + wanted[4096:])
        self.write("pixels.csv", "\n".join(["frame,lane,led,color"] + rows))
        self.ledsim("verify", "a.vcd", "--expect", "pixels.csv")
        done = self.ledsim("decode", "a.vcd", status=ERROR,
                           env={**os.environ, "TMPDIR": str(self.folder / "none")})
        self.assertEqual(done.stdout, "")
        self.assertIn("temporary file", done.stderr)
