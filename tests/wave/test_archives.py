"""sigrok's and DSView's files."""
import random
import zipfile

from captures import CaptureCase, archive, sr, volts

PULSE = bytes([0, 0, 1, 1, 1, 0])


def dsl(members, keys="probe0 = A\n", version="[version]\nversion = 3\n", mode=0):
    header = f"{version}[header]\ndevice mode = {mode}\nsamplerate = 1 GHz\n trigger0 = 0\n{keys}"
    return archive({"header": header, **members})


class Sigrok(CaptureCase):
    def test_one_member_or_many_in_any_order(self):
        chunks = {f"logic-1-{k + 1}": bytes([level]) for k, level in enumerate(PULSE + bytes(6))}
        for content in [sr({"logic-1": PULSE}, version="1"), sr({"logic-1": PULSE}),
                        sr(dict(sorted(chunks.items(), reverse=True))),
                        sr({"logic-1-1": PULSE[:3], "logic-1-2": b"", "logic-1-3": PULSE[3:]},
                           method=zipfile.ZIP_STORED)]:
            self.assert_levels(content, A="0:0 2:1 5:0")

    def test_disabled_probes_leave_gaps_and_may_hold_noise(self):
        keys = "samplerate = 1 GHz\nunitsize = 1\ntotal probes=16\nprobe6 = B\nprobe2=A\nprobe9=C"
        self.assert_levels(sr({"logic-1": bytes([0x01, 0x82, 0x27, 0x20])}, keys),
                           A="0:0 1:1 3:0", B="0:0 2:1")

    def test_wide_samples_split_between_members(self):
        dice = random.Random(1)
        probes = [bit for bit in range(40) if bit not in (3, 17)]
        samples = [dice.getrandbits(40) for _ in range(50)]
        data = b"".join(sample.to_bytes(5, "little") for sample in samples)
        keys = "samplerate=1 GHz\nunitsize=5\n" + "".join(f"probe{b + 1}=p{b}\n" for b in probes)
        members = {f"logic-1-{k + 1}": data[3 * k:3 * k + 3] for k in range(84)}
        self.assert_levels(sr(members, keys), **{f"p{bit}": " ".join(
            f"{k}:{now >> bit & 1}" for k, now in enumerate(samples)
            if k == 0 or (now ^ samples[k - 1]) >> bit & 1) for bit in probes})

    def test_a_member_too_large_to_unpack_whole(self):
        content = sr({"logic-1-1": bytes(2**20) + b"\1" * 5 * 2**20, "logic-1-2": PULSE})
        self.assert_levels(content, A="0:0 1048576:1 6291456:0 6291458:1 6291461:0")
        at = content.rindex(b"PK\1\2", 0, content.rindex(b"logic-1-1")) + 16
        self.assert_refused(content[:at] + b"junk" + content[at + 4:], "logic-1-1: CRC error")

    def test_rates(self):
        for text, rate in [("12.5MHz", 12500000), ("2 mHz", 2000000), ("200 kHz", 200000)]:
            content = sr({"logic-1": PULSE}, f"samplerate={text}\nunitsize=1\nprobe1=A")
            self.assertEqual(self.info(content)["samplerate_hz"], rate)
        content = sr({"logic-1": PULSE}, "unitsize=1\nprobe1=A")
        self.assert_refused(content, "--samplerate")
        self.assert_levels(content, "--samplerate", "100MHz", A="0:0 20:1 50:0")

    def test_a_stated_rate_is_not_overridden_in_silence(self):
        self.write("a.sr", sr({"logic-1": PULSE}))
        self.assertIn("not used", self.ledsim("info", "a.sr", "--samplerate", "1M").stderr)

    def test_analog_channels(self):
        trace = volts([0] * 9000 + [1] * 4000 + [0] * 7000)
        analog = {"analog-1-9-1": trace[:402], "analog-1-9-2": trace[402:]}
        content = sr({"logic-1-1": PULSE + bytes(19994), **analog},
                     "samplerate=1 GHz\nunitsize=1\nprobe1=A\nanalog9=V")
        self.assert_levels(content, A="0:0 2:1 5:0", V="0:0 9000:1 13000:0")
        self.assert_levels(content, "--threshold", "4", A="0:0 2:1 5:0", V="0:0")
        metadata = "[device 1]\nsamplerate=1 GHz\nanalog9=V"
        self.assert_levels(archive({"version": "2", "metadata": metadata, **analog}),
                           V="0:0 9000:1 13000:0")

    def test_broken_files(self):
        for content, cause in [
                (sr({"logic-1-1": PULSE, "logic-1-3": PULSE}), "logic-1-2: it is missing"),
                (sr({}), "logic-1: it is missing"),
                (sr({"logic-1": PULSE}, version="3"), "version '3'"),
                (sr({"logic-1": PULSE}, "unitsize=4\nprobe1=A"), "middle of a sample"),
                (sr({"logic-1": PULSE}, "unitsize=0"), "unitsize cannot be '0'"),
                (sr({"logic-1": PULSE}, "unitsize=1\nprobe1=A\nsamplerate=x"), "cannot be 'x'"),
                (sr({"logic-1": bytes(3000000)}, "unitsize=1\nprobe1=A\nsamplerate=1"), "26 days"),
                (archive({"word/document.xml": ""}), "not a .sr, .dsl or .sal")]:
            self.assert_refused(content, cause)
        self.assert_every_cut_refused(sr({"logic-1": PULSE}), step=23)

    def test_damage_is_never_read_as_samples(self):
        dice = random.Random(2)
        data = bytes(dice.getrandbits(1) for _ in range(400))
        for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            content = sr({"logic-1-1": data}, method=method)
            start = content.index(b"logic-1-1") + 9
            for at in dice.sample(range(start, content.index(b"PK\1\2") - 1), 10):
                self.assert_refused(content[:at] + bytes([content[at] ^ 1]) + content[at + 1:],
                                    "member logic-1-1: ")

    def test_a_damaged_name_does_not_hide_the_last_samples(self):
        content = sr({"logic-1-1": PULSE, "logic-1-2": PULSE})
        at = content.rindex(b"logic-1-2")
        self.assert_refused(content[:at] + b"m" + content[at + 1:], "mogic-1-2: its header and")

    def test_sizes_past_the_limit_are_refused_unread(self):
        content = bytearray(sr({f"logic-1-{k + 1}": PULSE for k in range(70)}))
        for at in range(len(content)):
            if content.startswith(b"PK\1\2", at):
                content[at + 24:at + 28] = b"\xfe\xff\xff\xff"
        self.assert_refused(bytes(content), "limit of 256 GiB")


class DSView(CaptureCase):
    def test_bits_run_from_the_least_through_the_blocks(self):
        members = {"L-0/0": b"\x06" + bytes(7), "L-0/1": b"\xff\x01", "L-5/0": b"\xff" * 8,
                   "L-5/1": b"\x7f\x00"}
        for second in (5, 1):  # some versions numbered the probes without gaps
            self.assert_levels(dsl(members, f"probe0 = A\nprobe{second} = B"),
                               A="0:0 1:1 3:0 64:1 73:0", B="0:1 71:0")

    def test_the_length_is_the_lesser_of_the_total_and_the_members(self):
        for total, length, edges in [(12, 12, 1), (10**6, 16, 2)]:
            info = self.info(dsl({"L-0/0": b"\x00\x1f"}, f"total samples = {total}\nprobe0 = A"))
            self.assertEqual((info["length_ns"], info["channels"][0]["edges"]), (length, edges))

    def test_a_channel_that_ends_early_is_unknown_from_there(self):
        self.assert_levels(dsl({"L-0/0": b"\0", "L-1/0": b"\0\0"}, "probe0 = A\nprobe1 = B"),
                           A="0:0 8:x", B="0:0")

    def test_what_is_not_read(self):
        self.assert_refused(dsl({"data": b"\0"}, version=""), "version 1 .* CSV")
        self.assert_refused(dsl({"O-0/0": b"\0"}, mode=1), "oscilloscope .* CSV")
        self.assert_refused(dsl({"L-0/0": b"\0", "L-0/2": b"\0"}), "L-0/1: it is missing")
        self.assert_refused(dsl({}), "L-0/: it is missing")
