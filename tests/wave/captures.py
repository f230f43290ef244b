"""Builds capture files as their producers do, and reads back what ledsim makes of them."""
import io
import re
import struct
import zipfile

from ledsim_case import LedsimCase

PS = {"ps": 1, "ns": 10**3, "us": 10**6, "ms": 10**9, "s": 10**12}


def archive(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as writer:
        for name, content in members.items():
            writer.writestr(name, content)
    return packed.getvalue()


def sr(members, keys="samplerate=1 GHz\nunitsize=1\nprobe1=A\n", version="2", **how):
    metadata = "[global]\nsigrok version=0.5.2\n[device 1]\ncapturefile=logic-1\n" + keys
    return archive({"version": version, "metadata": metadata, **members}, **how)


def vcd(body, variables="$var wire 1 ! A $end", timescale="1 ns"):
    return f"$timescale {timescale} $end\n{variables}\n$enddefinitions $end\n{body}\n"


def saleae(version, kind, body):
    return b"<SALEAE>" + struct.pack("<ii", version, kind) + body


def volts(levels):
    return struct.pack(f"<{len(levels)}f", *(3.3 * level for level in levels))


class CaptureCase(LedsimCase):
    def levels(self, *words, **how):
        """Each channel as text such as "0:1 5:0 9:x": its levels, at ns from the start."""
        text = self.ledsim("convert", *words, "-o", "-", **how).stdout
        header, body = text.split("$enddefinitions $end")
        count, unit = re.search(r"\$timescale (\d+) (\w+)", header).groups()
        changes = {code: [] for code in re.findall(r"\$var wire 1 (\S+)", header)}
        names = re.findall(r"\$var wire 1 \S+ (\S+)", header)
        for stamp, *values in map(str.split, body.split("\n#")[1:]):
            time_ns = int(stamp) * int(count) * PS[unit] / 1000
            for value in values:
                changes[value[1:]].append(f"{time_ns:.15g}:{value[0]}")
        return {name: " ".join(levels) for name, levels in zip(names, changes.values())}

    def assert_levels(self, content, *options, **expected):
        self.assertEqual(self.levels(self.write("capture", content), *options), expected)

    def info(self, content, *options):
        return self.report("info", self.write("capture", content), *options)

    def names(self, content, *options):
        return [channel["name"] for channel in self.info(content, *options)["channels"]]

    def assert_refused(self, content, cause, *options):
        self.write("capture", content)
        self.assertRegex(self.refusal("info", "capture", *options), cause)

    def assert_every_cut_refused(self, content, step=1):
        for size in range(0, len(content), step):
            with self.subTest(size=size):
                self.assert_refused(content[:size], "capture: ")
