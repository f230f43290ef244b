"""Lanes drawn pulse by pulse, for tests that need a waveform with one chosen flaw."""
import itertools
import operator
import zipfile

RESET_NS = 300_000


def frame(data, zero=(350, 900), one=(800, 450), reset=RESET_NS):
    """The bytes as [high, low] in ns for each bit. The last low is the reset."""
    pulses = [list(one if byte >> shift & 1 else zero)
              for byte in data for shift in range(7, -1, -1)]
    pulses[-1][1] = reset
    return pulses


def edges(pulses, lead=RESET_NS):
    """The time of each edge in ns, and then that of the end."""
    times = [lead]
    for high, low in pulses:
        times += [times[-1] + high, times[-1] + high + low]
    return times


def vcd(lanes, idle=0):
    """An exact VCD of {name: edges}."""
    lines = ["$timescale 1ps $end"]
    changes = []
    for index, (name, times) in enumerate(lanes.items()):
        lines.append(f"$var wire 1 c{index} {name} $end")
        changes.append((0, f"{idle}c{index}"))
        changes += [(round(time * 1000), f"{(idle + count + 1) % 2}c{index}")
                    for count, time in enumerate(times[:-1])]
    lines.append("$enddefinitions $end")
    lines += [f"#{time} {change}" for time, change in sorted(changes, key=lambda item: item[0])]
    lines.append(f"#{round(max(times[-1] for times in lanes.values()) * 1000)}")
    return "\n".join(lines) + "\n"


def samples(lanes, rate_hz, idle=0):
    """What an analyser records of a list of edges: a number for each sample, lane 0 lowest."""
    toggles = [0] * int(max(times[-1] for times in lanes) * rate_hz // 10**9)
    for index, times in enumerate(lanes):
        for time in times[:-1]:
            sample = int(-(-time * rate_hz // 10**9))
            if sample < len(toggles):
                toggles[sample] ^= 1 << index
    toggles[0] ^= idle * (2 ** len(lanes) - 1)
    return list(itertools.accumulate(toggles, operator.xor))


def write_sr(path, levels, rate_hz, channel_count=1):
    """A sigrok session of up to eight channels, D0 onwards."""
    probes = "".join(f"probe{index + 1}=D{index}\n" for index in range(channel_count))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", f"[device 1]\ncapturefile=logic-1\nsamplerate={rate_hz} Hz\n"
                         f"total probes={channel_count}\n{probes}unitsize=1\n")
        archive.writestr("logic-1-1", bytes(levels))
    return path
