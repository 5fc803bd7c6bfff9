"""The HTML report in Chromium."""

import html
import itertools
import json
import os
import re
import subprocess

import numpy as np
import pytest
from PIL import Image

NAME = "<img src=x onerror=alert(1)></table><script>&amp;"
SIDE = 5

# The report allows no script, so a page round it looks into it.
PROBE = """<iframe src=report.html width=WIDTH height=900></iframe><pre></pre><script>
onload = () => {
  const page = frames[0].document, all = (selector) => [...page.querySelectorAll(selector)];
  const shown = () => all('.view').map((view) => view.checkVisibility());
  const found = {
    sections: all('section').map((section) => section.id),
    verdict: page.querySelector('#verdict').innerText,
    worst: page.querySelector('#worst tbody tr').innerText,
    blocks: all('#blocks tbody td:first-child').map((cell) => cell.textContent),
    images: all('img').map((image) => image.naturalWidth > 0 && image.src.startsWith('data:')),
    bands: all('article .band').map((band) => band.getBBox().width > 0),
    foreign: all('script, link, iframe, [href], [onerror]').length,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    shown: [shown(), (page.querySelector('#turn').click(), shown())],
  };
  document.querySelector('pre').textContent = JSON.stringify(found);
};
</script>"""


def cube_with_an_inverted_heart():
    def node(x, y, z):
        return 1 + (x * (SIDE + 1) + y) * (SIDE + 1) + z

    nodes = [f"{node(*at)} {at[0]} {at[1]} {at[2]}" for at in itertools.product(range(SIDE + 1), repeat=3)]
    elements = []
    for number, (x, y, z) in enumerate(itertools.product(range(SIDE), repeat=3), 1001):
        heart = x == y == z == SIDE // 2
        heights = (z + 1, z) if heart else (z, z + 1)
        corners = [node(x + i, y + j, k) for k in heights for i, j in [(0, 0), (1, 0), (1, 1), (0, 1)]]
        elements.append(f"{number} 5 2 {1 + heart} 1 {' '.join(map(str, corners))}")
    sections = {"PhysicalNames": ['3 1 "body"', f'3 2 "{NAME}"'], "Nodes": nodes, "Elements": elements}
    lists = ["\n".join([f"${name}", str(len(lines)), *lines, f"$End{name}\n"]) for name, lines in sections.items()]
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + "".join(lists)


@pytest.fixture(scope="module")
def folder(command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    mesh = folder / "<script>.msh"
    mesh.write_text(cube_with_an_inverted_heart())
    command(mesh, "--require", "skew<0.5", "--require", "valid", "-o", folder / "report.html", status=1)
    return folder


def chromium(page, *options):
    offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    sandbox = ["--no-sandbox"] if os.geteuid() == 0 else []
    common = ["--headless", "--disable-gpu", f"--user-data-dir={page.parent / 'profile'}", *offline, *sandbox]
    line = ["chromium", *common, *options, page.as_uri()]
    return subprocess.run(line, capture_output=True, text=True, check=True, timeout=300).stdout


@pytest.mark.parametrize("width", [380, 1200])
def test_the_page_is_whole_and_names_stay_text(folder, width):
    (folder / "probe.html").write_text(PROBE.replace("WIDTH", str(width)))
    dom = chromium(folder / "probe.html", "--allow-file-access-from-files", "--dump-dom")
    found = json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom)[1]))
    assert found["sections"] == ["verdict", "pictures", "worst", "metrics", "blocks"]
    assert re.search(r"^FAILED.*1 element is inverted.*fails\s+valid.*holds\s+skew<0.5", found["verdict"], re.DOTALL)
    assert found["worst"].split()[:8] == ["1", "1063", "62", "hex", "inverted", "2.5000,", "2.5000,", "2.5000"]
    assert found["blocks"] == [NAME, "body"]
    assert found["images"] == [True] * 4
    assert len(found["bands"]) == 5 and any(found["bands"])
    assert (found["foreign"], found["overflow"]) == (0, 0)
    assert found["shown"] == [[True, False], [False, True]]


@pytest.mark.parametrize("scheme", ["dark", "light"])
def test_an_inverted_element_shows_through_the_solid(folder, scheme):
    options = [f"--blink-settings=preferredColorScheme={int(scheme == 'light')}", "--window-size=1200,1000"]
    chromium(folder / "report.html", *options, f"--screenshot={folder / 'shot.png'}")
    pixels = np.asarray(Image.open(folder / "shot.png").convert("RGB")).astype(int)
    assert (pixels[2, 2].mean() < 128) == (scheme == "dark")
    red, green, blue = pixels.transpose(2, 0, 1)
    magenta, good = (red > 120) & (blue > 120) & (green < 60), (blue > 100) & (blue > 2 * red)
    # On the left only the legend has the colour of invalid elements.
    assert magenta[:, :600].sum() < 200
    assert magenta[:, 600:].sum() > 3000
    assert good[:, :600].sum() > 80_000
