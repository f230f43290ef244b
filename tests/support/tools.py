import subprocess


def tool(*words, **how):
    """Runs a program that must succeed, and returns what it prints."""
    done = subprocess.run(list(map(str, words)), capture_output=True, encoding="utf-8", **how)
    if done.returncode:
        raise AssertionError(done.stdout + done.stderr)
    return done.stdout


def include_lines(headers):
    """Includes them all. As in ESP-IDF, the two RMT drivers both use the name rmt_channel_t, which
    C++ refuses, so the legacy driver's is renamed."""
    def line(header):
        include = f'#include "{header}"\n'
        if header.name not in ("rmt.h", "rmt_types_legacy.h"):
            return include
        return f"#define rmt_channel_t legacy_channel_t\n{include}#undef rmt_channel_t\n"
    return "".join(map(line, headers))
