import subprocess


def tool(*words, **how):
    """Runs a program that must succeed, and returns what it prints."""
    done = subprocess.run(list(map(str, words)), capture_output=True, encoding="utf-8", **how)
    if done.returncode:
        raise AssertionError(done.stdout + done.stderr)
    return done.stdout
