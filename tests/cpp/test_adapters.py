"""The C++ bus, the FastLED controller and the NeoPixelBus method, on the simulator."""
import os
import subprocess

from ledsim_case import BUILD, LedsimCase


class SceneCase(LedsimCase):
    def play(self, scene, pins, *lanes, chip="esp32s3"):
        """Each lane's frames, as texts of colours. The waveform must pass."""
        done = subprocess.run(
            [BUILD / "tests/cpp/cpp_scenes", "--pins", pins, "--chip", chip], cwd=self.folder,
            env={**os.environ, "SCENE": scene}, capture_output=True, text=True, timeout=60)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.log = done.stdout
        self.ledsim("verify", "ledsim.vcd", *lanes)
        frames = {}
        for row in self.ledsim("decode", "ledsim.vcd", *lanes).stdout.splitlines()[1:]:
            frame, lane, _, color = row.split(",")
            frames.setdefault(int(lane), {}).setdefault(frame, []).append(color[1:])
        return [[" ".join(frame) for frame in frames[lane].values()] for lane in sorted(frames)]


class PlainBus(SceneCase):
    def test_strips_come_and_go_between_frames(self):
        self.assertEqual(self.play("plain_bus", "4,5", "--chipset", "ws2812b,sk6812-rgbw"),
                         [["010203", "800101", "ff0203"], ["04050607"] * 2])

    def test_a_refusal_is_logged_and_changes_nothing(self):
        self.assertEqual(self.play("refusals", "4"), [["010203"]])
        self.assertRegex(self.log, r"E \(\d+\) ledsim: .*pin")

    def test_a_strip_is_detached_while_a_frame_is_stuck(self):
        self.assertEqual(self.play("stuck_frame", "4,5"), [["010203"] * 2, ["040506"]])

    def test_each_peripheral(self):
        for scene in "rgb", "parlio", "spi", "uart":
            with self.subTest(scene):
                self.assertEqual(self.play(scene, "4", chip="esp32p4"), [["010203"]])


class FastLed(SceneCase):
    def test_sixteen_strips_of_two_chipsets_go_in_one_transfer(self):
        def color(*levels):
            return "".join(f"{level:02x}" * (1 + levels[1] % 2) for level in levels)

        self.assertEqual(self.play("sixteen_strips", "1-16", "--chipset", "ws2812b,ws2816"),
                         [[" ".join(color(frame, lane, led) for led in range(5 - lane % 3))
                           for frame in range(2)] for lane in range(16)])

    def test_brightness_correction_dithering_orders_and_white(self):
        # At a fifth, the colour is 28140a. The first and last lanes are read as GRB and RGBW.
        lanes = "--chipset", "ws2812b,ws2816,sk6812-rgbw,ws2814"
        self.assertEqual(self.play("adjustments", "4-7", *lanes),
                         [["280014 290115"], ["282814140000"], ["1e0a000a"], ["0a0a1e00"]])

    def test_a_strip_changes_or_is_disabled(self):
        self.assertEqual(self.play("changes", "4,5"), [["010203", "090203 040506"], ["010203"] * 2])
        self.assertRegex(self.ledsim("verify", "ledsim.vcd").stdout, r"GPIO4 +500 .* 900 ")


class NeoPixelBus(SceneCase):
    def test_the_wire_bytes_are_sent_as_they_were_at_each_show(self):
        self.assertEqual(self.play("neopixelbus", "4-6", "--chipset", "ws2812b,ws2816,tm1814"),
                         [["010203", "070809"], ["010203040506"] * 2, ["01020304"] * 2])

    def test_the_features_trailer_replaces_the_chipsets(self):
        self.assertEqual(self.play("trailer", "4", "--chipset", "sm16803"), [["010203"] * 3])
        rows = self.ledsim("decode", "ledsim.vcd", "--order", "RGBWW", status=None).stdout.split()
        self.assertEqual([row[-10:] for row in rows[1:]], [f"010203040{n}" for n in range(3)])
