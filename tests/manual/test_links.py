"""Every link, anchor and picture. Outside addresses are checked only for their form."""

import re
from xml.etree import ElementTree

import pytest
from PIL import Image

from manual.reference.markdown import anchor
from tests.manual.pages import PAGES, ROOT, name_of, prose_of

PICTURES = sorted([*ROOT.glob("docs/**/*.png"), *ROOT.glob("docs/**/*.svg")])


def links_of(page):
    return re.findall(r"\]\(([^)]*)\)", prose_of(page))


def target_of(page, link):
    path = link.partition("#")[0]
    return (page.parent / path).resolve() if path else page


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    for link in links_of(page):
        if re.match(r"\w+:", link):
            assert re.fullmatch(r"https://[a-z0-9-]+(\.[a-z0-9-]+)+(/[\w./%-]*)?", link)
            continue
        target = target_of(page, link)
        assert target.is_file(), link
        if fragment := link.partition("#")[2]:
            headings = re.findall(r"(?m)^#+ (.*)", prose_of(target))
            assert [*map(anchor, headings)].count(fragment) == 1, link
    assert "![]" not in prose_of(page), "a picture needs a text for those who cannot see it"


def test_the_first_page_leads_to_every_other():
    index = ROOT / "docs/index.md"
    reached = {index, *(target_of(index, link) for link in links_of(index))}
    assert set(ROOT.glob("docs/**/*.md")) <= reached


@pytest.mark.parametrize("picture", PICTURES, ids=name_of)
def test_each_picture_is_whole_and_is_shown(picture):
    assert any(target_of(page, link) == picture for page in PAGES for link in links_of(page))
    if picture.suffix == ".svg":
        ElementTree.parse(picture)
    else:
        with Image.open(picture) as image:
            image.verify()


def test_pages_that_other_files_name_exist():
    files = [ROOT / "docker-compose.yml", ROOT / "Dockerfile"]
    for folder in ("towerwatch", "acquisition", "service", "examples"):
        files += (p for kind in ("py", "toml", "xml") for p in (ROOT / folder).rglob(f"*.{kind}"))
    named = (
        (name_of(file), page)
        for file in files
        for page in re.findall(r"docs/[\w/-]+\.md", file.read_text("utf-8"))
    )
    assert [(file, page) for file, page in named if not (ROOT / page).exists()] == []
