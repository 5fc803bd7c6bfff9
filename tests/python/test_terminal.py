"""What the command shows only on a terminal."""

import os
import pty
import subprocess

import pytest


def read_until(terminal, text):
    seen = b""
    while text not in seen:
        seen += os.read(terminal, 4096)
    return seen


@pytest.mark.parametrize("no_color", ["", "1"])
def test_long_work_shows_progress_and_then_the_report(binary, project, no_color):
    terminal, device = pty.openpty()
    environment = {"TERM": "xterm-256color", "NO_COLOR": no_color}
    line = ["timeout", "120", binary, "/dev/stdin"]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=device, stderr=device, env=environment) as child:
        os.close(device)
        # The mesh is held back until the wait has been noticed.
        read_until(terminal, b"reading")
        child.communicate((project / "samples/bracket.msh").read_bytes())
    progress, report = read_until(terminal, b"VALID").split(b"/dev/stdin")
    os.close(terminal)
    assert child.returncode == 0
    assert b"\x1b[2K" in progress[-20:]
    assert (b"\x1b[" in report) == (not no_color)
