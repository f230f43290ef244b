import random

from captures import CaptureCase, vcd

SCOPED = """$scope module top $end $var wire 1 ! clk $end $var reg 1 " out $end
$scope module strip $end $var wire 1 ! clock $end $var reg 1 # out $end
$var wire 4 $ port [3:0] $end $upscope $end $upscope $end"""


class Reading(CaptureCase):
    def test_timescales(self):
        for timescale, stamp in [("1ns", 2500), ("\n\t100 ps\n", 25000), ("1 fs", 2500000400),
                                 ("10 ns", 250), ("1 us", "2.5"), ("0.5 us", 5)]:
            self.assert_levels(vcd(f"#0 0! #{stamp} 1!", timescale=timescale), A="0:0 2500:1")

    def test_wokwi(self):
        self.assert_levels(vcd("#0\n0#\n#0\n1$\n#5000000000\n1#\n#5000000000\n0$",
                               "$var wire 1 # D0 $end $var wire 1 $ D1 $end"),
                           D0="0:0 5000000000:1", D1="0:1 5000000000:0")

    def test_migen_has_no_timescale_or_end_of_definitions(self):
        text = "$var wire 1 ! A $end\n$dumpvars\n$end\n#0\n0!\n#3.0\n1!\n#6.0\n0!\n1!\n#7.5 0!"
        self.assert_levels(text, A="0:0 3:1 7.5:0")
        self.assert_levels(text, "--samplerate", "100M", A="0:0 30:1 75:0")

    def test_simavr_dumps_before_the_first_stamp(self):
        self.assert_levels(vcd("$dumpvars bx & $end #10 b10 & #20 b1 & #30 bz0 &",
                               "$var wire 3 & P $end"),
                           **{"P[0]": "0:x 10:0 20:1 30:0", "P[1]": "0:x 10:1 20:0 30:x",
                              "P[2]": "0:x 10:0 30:x"})

    def test_vhdl_levels_and_other_types(self):
        self.assert_levels(vcd("#0 U! sIDLE s r1.5 r #1 H! #2 L! #3 Z! $comment 1! $end #4 1!",
                               "$attrbegin misc 02 X 1 $end $var logic 1 ! A $end "
                               "$var string 0 s state $end $var real 64 r volts $end"),
                           A="0:x 1:1 2:0 3:x 4:1")

    def test_a_pause_in_dumping_is_unknown(self):
        self.assert_levels(vcd("#0 1! #5 $dumpoff $end #9 $dumpon 0! $end"), A="0:1 5:x 9:0")

    def test_a_level_out_of_an_unknown_one_is_no_edge(self):
        channel, = self.info(vcd("#0 x! #1 1! #2 0! #3 x! #4 1! #5"))["channels"]
        self.assertEqual((channel["edges"], channel["has_unknown"]), (1, True))

    def test_windows_text(self):
        text = vcd("#0\n0!\n#7\n1!", "$var wire 1 ! A $end").replace("\n", "\r\n")
        self.assert_levels(b"\xef\xbb\xbf" + text.encode(), A="0:0 7:1")
        self.assertEqual(self.names(vcd("#0", "$var wire 1 ! Süd $end").encode("cp1252")), ["Süd"])

    def test_names(self):
        self.assertEqual(self.names(vcd("#0", SCOPED)), [
            "clk", "top.out", "top.strip.out", "port[0]", "port[1]", "port[2]", "port[3]"])
        text = vcd("#0", r"""
            $var reg 2 a up[4:5] $end $var reg 1 b bit [7] $end $var reg 1 c \odd/name $end
            $var reg 1 d Channel 0 $end $var reg 1 e twin $end $var reg 1 f twin $end""")
        self.assertEqual(self.names(text), [
            "up[5]", "up[4]", "bit[7]", "odd/name", "Channel 0", "twin", "twin#2"])

    def test_sigrok_states_its_rate(self):
        text = "META samplerate: 24000000\n$comment\n Acquisition with 1/8 channels at 24 MHz\n" \
               "of the ring $end\n" + vcd("#0 0! #42 1! #333 0! #1000")
        info = self.info(text)
        self.assertEqual((info["resolution_ns"], info["resolution_source"]), (41.667, "stated"))
        self.assertEqual(info["channels"][0]["shortest_pulse_ns"], 291.666)

    def test_pymtl_prefixes_its_values(self):
        self.assert_levels(vcd("#0 b0b0 ! #5 b0b1 !"), A="0:0 5:1")

    def test_one_signal_of_a_large_design(self):
        changes = "".join(f"#{k * 10} {k % 2}!\n" for k in range(2000))
        self.assert_levels(vcd(changes, "$var reg 70000 % ram $end $var wire 1 ! A $end"),
                           "--channels", "A", A=" ".join(f"{k * 10}:{k % 2}" for k in range(2000)))
        self.assertIn("choose some with --channels", self.refusal("verify", "capture"))

    def test_an_hour_of_idle(self):
        info = self.info(vcd("#0 0! #3600000000000000 1! #3600000000000350 0!", timescale="1ps"))
        self.assertEqual(info["channels"][0]["shortest_pulse_ns"], 0.35)

    def test_long_files_read_as_short_ones(self):
        """Only a long file reaches the quick loop. Every stamp length and word kind is mixed in."""
        dice = random.Random(1)
        codes = [chr(33 + k) for k in range(40)] + ["!!", "#1", "abc"]
        for used in (codes[:3], codes):
            variables = "".join(f"$var wire 1 {code} c{k} $end\n" for k, code in enumerate(used))
            words, level, time = ["#0"], dict.fromkeys(used, "x"), 0
            expected = {code: ["0:x"] for code in used}
            for _ in range(12000):
                time += 1 + int(time * dice.random() / 200)
                before = dict(level)
                for _ in range(dice.choice([1, 1, 1, 2])):
                    words.append(f"#{time:0{dice.choice([1] * 9 + [16, 17, 19, 22])}}")
                    for code in dice.choices(used, k=dice.randrange(4)):
                        level[code] = dice.choice("01" * 20 + "x")
                        form = dice.choice(["{}{}"] * 30 + ["b{} {}"])
                        words.append(form.format(level[code], code))
                for code in (code for code in used if level[code] != before[code]):
                    expected[code].append(f"{time / 1000:.15g}:{level[code]}")
            body = "".join(word + dice.choice([" ", "\n", "\n", "\r\n"]) for word in words)
            self.assert_levels(vcd(body, variables, "1 ps"),
                               **{f"c{k}": " ".join(expected[code]) for k, code in enumerate(used)})


class Refusing(CaptureCase):
    def test_broken_changes_early_and_late(self):
        for lines in (0, 3000):
            lead = "".join(f"#{k} {k % 2}!\n" for k in range(lines))
            for words, cause in [
                    ("#9000 #8999", "time runs backwards, from #9000 to #8999"),
                    ("#99999999999999999999", "a time stamp overflows"),
                    ("#9999999999999999", "a time lies more than 26 days"),
                    ("#9000x", "'#9000x' is not a time stamp"), ("#", "'#' is not a time stamp"),
                    ("1?", r"no \$var declares the identifier '\?'"),
                    ("2!", "'2!' is neither"), ("b12 !", "'12' is not a value"),
                    ("b10 !", "'10' is not a value"), ("1!\0", "here is a zero byte"),
                    ("$timescale 1 ns $end", r"\$timescale comes after")]:
                with self.subTest(words=words, lines=lines):
                    self.assert_refused(vcd(lead + words + "\n" * 99), f"line {lines + 4}: {cause}")

    def test_cut_files(self):
        self.assert_refused(vcd("#0 0! #5 1"), "cut off")
        self.assert_refused(vcd("#0 b1"), "cut off")
        self.assert_refused("$var wire 1 ! A", "no \\$end")
        self.assert_refused("$var wire 1 ! A $end", "cut short in its declarations")

    def test_broken_declarations(self):
        self.assert_refused(vcd("#0", timescale="1 week"), "line 1: the timescale '1 week'")
        self.assert_refused(vcd("#0", "$var wire ! A $end"), "line 2: .* should have")
        self.assert_refused(vcd("#0", "$var reg 1 ! A $end $var reg 2 ! B $end"), "two widths")
        self.assert_refused(vcd("#0", "$var real 64 ! A $end"), "no logic channel")

    def test_limits(self):
        self.assert_refused(vcd("#0", "$var wire 4000000000 ! A $end"), "limit of 524288 bits")
        self.assert_refused(vcd("b" + "1" * 600000), "limit of 512 KiB")
        self.assert_refused(vcd("#0", f"$var wire 60000 ! {'a' * 9000} $end"), "limit of 64 MiB")


class Choosing(CaptureCase):
    def test_channels(self):
        for typed, names in [
                ("CLK", ["clk"]), ("clock", ["clk"]), ("top.strip.clock", ["clk"]),
                ("strip.out, top.out", ["top.strip.out", "top.out"]),
                ("port[2],0", ["port[2]", "clk"]),
                ("4-3", ["port[1]", "port[0]"]), ("port[2]-port[3]", ["port[2]", "port[3]"]),
                ("port", ["port[0]", "port[1]", "port[2]", "port[3]"])]:
            self.assertEqual(self.names(vcd("#0", SCOPED), "--channels", typed), names)

    def test_a_name_comes_before_an_index(self):
        text = vcd("#0", "$var wire 1 ! 1 $end $var wire 1 ? a,b $end")
        self.assertEqual(self.names(text, "--channels", "1"), ["1"])
        self.assertEqual(self.names(text, "--channels", "a,b"), ["a,b"])

    def test_wrong_channels(self):
        for typed, cause in [("out", "could be top.out or top.strip.out"), ("clc", "'clc'.*clk"),
                             ("7", "from 0 to 6"), ("2-9", "from 0 to 6"), ("0,,1", "empty"),
                             ("clk,clock", "clk twice")]:
            self.assert_refused(vcd("#0", SCOPED), cause, "--channels", typed)

    def test_edges_follow_their_channels(self):
        text = vcd(f"#0 b0 ! #1 b1{'0' * 38}1 ! #2 b10 ! #3", "$var wire 40 ! v $end")
        self.assert_levels(text, "--channels", "39,1", "--invert",
                           **{"v[39]": "0:1 1:0 2:1", "v[1]": "0:1 2:0"})
        self.assertEqual(self.levels("capture", "--channels", "39-0"), self.levels("capture"))
