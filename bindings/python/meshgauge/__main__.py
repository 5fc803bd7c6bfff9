"""The `meshgauge` command."""

import signal
import sys

from . import _native


def main() -> int:
    # The command ends the process itself on Ctrl-C; a KeyboardInterrupt would add a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["meshgauge", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
