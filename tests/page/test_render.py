"""What can be said of the page without a browser."""

import json
from html.parser import HTMLParser
from importlib.resources import files

from hdasp.report.page import SCRIPTS, STYLES, render
from tests.page.witnesses import AWKWARD, check, pair, ring


class Elements(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.data = [], {}
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        if self.tags and self.tags[-1][1].get("type") == "application/json" and data.strip():
            self.data[self.tags[-1][1]["id"]] = json.loads(data)


def test_the_page_refers_to_nothing_outside():
    tags = Elements(render([ring(3)])).tags
    assert not [tag for tag, attributes in tags if {"src", "href"} & set(attributes)]
    (policy,) = [attributes["content"] for _, attributes in tags if "http-equiv" in attributes]
    assert policy.startswith("default-src 'none';")
    assert "unsafe" not in policy


def test_awkward_text_survives_as_data():
    given = check("bisimulation", pair(AWKWARD, "0"), file=AWKWARD + "\udcff")
    text = render([given]).encode("utf-8").decode("utf-8")
    data = Elements(text).data
    assert [data["checks"][0] | data["details-0"]] == [given]
    assert "<!--" not in text


def test_every_style_and_script_is_inlined():
    names = {file.name for file in files("hdasp.report.page").iterdir()}
    assert {name for name in names if name.endswith((".js", ".css"))} == {*SCRIPTS, *STYLES}
