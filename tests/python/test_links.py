"""Every link in the manual leads to a file of the project, and every anchor to a heading."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

PROJECT = Path(__file__).resolve().parents[2]
PAGES = sorted([*PROJECT.glob("*.md"), *PROJECT.glob("docs/**/*.md")])


def prose(page):
    """A page without its blocks of code, in which `#` starts no heading."""
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE)


def anchors(page):
    """The anchors that GitHub gives the headings. A repeated one gets a number."""
    found = set()
    for heading in re.findall(r"^#+ +(.*)$", prose(page), flags=re.MULTILINE):
        text = re.sub(r"\]\([^)]*\)", "", heading.strip().lower())
        stem = re.sub(r"[^\w\- ]", "", text).replace(" ", "-")
        anchor = stem
        repeats = 0
        while anchor in found:
            repeats += 1
            anchor = f"{stem}-{repeats}"
        found.add(anchor)
    return found


def local_links(page):
    """Each link or picture that stays within the project: as it is written, its file, and its anchor."""
    text = re.sub(r"`[^`]*`", "", prose(page))
    for link in re.findall(r"\]\(([^)\s]+)", text):
        parts = urlsplit(link)
        if not parts.scheme:
            file = page.parent / unquote(parts.path) if parts.path else page
            yield link, file.resolve(), unquote(parts.fragment)


def broken_links(page):
    broken = []
    for link, file, anchor in local_links(page):
        if not file.exists() or (anchor and file.suffix == ".md" and anchor not in anchors(file)):
            broken.append(link)
    return broken


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(PROJECT).as_posix())
def test_links_resolve(page):
    assert broken_links(page) == []


def test_the_readme_links_to_every_page():
    readme = PROJECT / "README.md"
    linked = {file for _, file, _ in local_links(readme)}
    assert set(PAGES) - linked == {readme}


def test_missing_files_and_headings_are_noticed(tmp_path):
    (tmp_path / "other.md").write_text("# TAU: `tau_printed`\n## Twice\n## Twice\n```sh\n# comment\n```\n")
    good = ["other.md", "other.md#tau-tau_printed", "other.md#twice-1", "#own", "https://example.org/gone.md"]
    bad = ["gone.md", "other.md#twice-2", "other.md#comment", "#twice"]
    page = tmp_path / "page.md"
    page.write_text("# Own\n`[code](no-link.md)`\n" + "".join(f"[`text`]({link})\n" for link in good + bad))
    assert broken_links(page) == bad
