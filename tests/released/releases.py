"""The releases' folders, and the plain text lists in them."""
import pathlib

RELEASES = sorted(path.parent for path in pathlib.Path(__file__).parent.glob("*/calls.txt"))
assert RELEASES, "no release's folder was found"


def lines_of(path):
    """The lines that are not blank or comments. An indented line continues the one before."""
    lines = path.read_text(encoding="utf-8").replace("\n ", " ").splitlines()
    return [line for line in lines if line and not line.startswith("#")]
