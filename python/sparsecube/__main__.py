"""The `sparsecube` command, which is the C++ program that the package carries."""

import os
import pathlib
import signal
import sys


def main() -> None:
    program = pathlib.Path(__file__).absolute().parent / "bin/sparsecube"
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and that would be inherited.
    os.execv(program, ["sparsecube", *sys.argv[1:]])


if __name__ == "__main__":
    main()
