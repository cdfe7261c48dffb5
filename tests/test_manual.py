"""The manual's links, and the places where its measured tables go."""

import re

import pytest
from reference import ROOT
from renew_docs import PAGES
from renewal.blocks import markdown_table, replace_block


def test_a_block_is_replaced_and_nothing_around_it(tmp_path):
    page, other = tmp_path / "a.md", "\n<!-- measured: b -->\nkept\n<!-- end -->\n"
    page.write_text(f"Before\n<!-- measured: a -->\nold\n<!-- end -->{other}")
    table = markdown_table(["|λ|"], [[r"\1"]])
    assert replace_block([page], "a", table) == page and replace_block([page], "a", table) is None
    new = "| \\|λ\\| |\n|---|\n| \\1 |"
    assert page.read_text() == f"Before\n<!-- measured: a -->\n\n{new}\n\n<!-- end -->{other}"
    with pytest.raises(ValueError, match="No page has the mark"):
        replace_block([page], "c", table)


def test_every_measured_place_is_filled_and_has_one_name():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    places = re.findall(r"^<!-- measured: (.+?) -->\n(.*?)<!-- end -->", text, re.S | re.M)
    assert len(dict(places)) == len(places) > 10 and all(own.strip() for _, own in places)


def anchors(page):
    titles = re.findall(r"^#+ (.+)", page.read_text("utf-8"), re.M)
    names = [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]
    return {*names, *(f"{name}-1" for name in names if names.count(name) > 1)}


@pytest.mark.parametrize(
    "page", [*PAGES, *ROOT.glob("[cw]*/README.md")], ids=lambda page: page.name
)
def test_every_link_leads_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text("utf-8")):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors(target)), link
