"""Use the dashboard without a browser, through Streamlit's AppTest.

A test finds things by the words that a user sees. Each action returns when the page, and all the
work that it started, has finished. What needs JavaScript, or a click on Cancel while work runs,
belongs in tests/browser, whose driver has the same verbs.
"""

import json
import re
from functools import cache
from html import unescape
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch
from urllib.parse import parse_qsl, urlencode

from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.testing.v1 import AppTest
from streamlit.testing.v1.element_tree import Widget

from csa_core.workspace.store import new_key

COOKIE = "csa_workspace"
CORRECT = "Correct, or add a node table"
ROOT = Path(__file__).parents[2]
PATIENCE_SECONDS = 300
_WORDS = {"caption", "code", "header", "markdown", "subheader", "text", "title"}

# A component registers once, when its module is imported, so all tabs must share one registry.
_components = cache(BidiComponentManager)


class App:
    """One user's tab. `test` is the AppTest, for anything that has no verb here."""

    def open(self, address="", key=None):
        """Start a session at an address such as "compare?network=karate&k=3".

        It is a new browser's, unless it has another tab's `key`.
        """
        self.key = key or new_key()
        self.test = AppTest.from_file(ROOT / "app.py", default_timeout=PATIENCE_SECONDS)
        self.test._bidi_component_manager = _components()
        self._storage = MemoryMediaFileStorage("/media")
        self._files = MediaFileManager(self._storage)
        return self._visit(*address.partition("?")[::2])

    def reload(self):
        return self.open(self.full_address, self.key)

    def go(self, title, nth=0):
        """Follow a link with this text. The first is the one in the top bar."""
        link = [link for link in self.test.get("page_link") if link.proto.label == title][nth]
        return self._visit(link.proto.page, link.proto.query_string)

    def click(self, label, nth=0):
        """Click a button, a tick box, or an option of a row of choices."""
        widget = [one for one in self._widgets() if label in _clickable(one)][nth]
        if widget.type == "button":
            widget.click()
        elif widget.type in ("checkbox", "toggle"):
            widget.set_value(not widget.value)
        elif widget.type == "button_group" and isinstance(widget.value, list):
            chosen = set(widget.formatted_values) ^ {label}
            return self._send(widget, [one for one in widget.options if one in chosen])
        else:
            return self._send(widget, [label])
        return self.run()

    def choose(self, label, option):
        """Pick the first option that holds this text, in a select box or a multiselect."""
        widget = self.widget(label, "selectbox", "multiselect")
        chosen = [widget.options[i] for i in getattr(widget, "indices", ())]
        return self._send(widget, [*chosen, next(one for one in widget.options if option in one)])

    def fill(self, label, value):
        """Set a field of a form. A click on the form's button sends it."""
        self.widget(label).set_value(value)
        return self

    def type(self, label, value):
        """Set a field or a slider."""
        return self.fill(label, value).run()

    def set_k(self, k):
        if str(k).endswith("%"):
            return self.click("%").type("Nodes to remove (k)", float(k[:-1]))
        return self.click("nodes").type("Nodes to remove (k)", int(k))

    def upload(self, name, content, label="Network file"):
        return self.upload_all([(name, content)], label)

    def upload_all(self, files, label="Network file"):
        files = [
            (name, data.encode() if isinstance(data, str) else data, "application/octet-stream")
            for name, data in files
        ]
        self.widget(label, "file_uploader").set_value(files if len(files) > 1 else files[0])
        return self.run()

    def download(self, label):
        """The bytes that a download button gives."""
        url = self._files.execute_deferred(
            self.widget(label, "download_button").proto.deferred_file_id
        )
        return self._storage.get_file(url.rpartition("/")[2]).content

    @property
    def address(self):
        """Without the mark by which a workspace knows its own addresses."""
        return re.sub(r"&tab=\w+|tab=\w+&", "", self.full_address)

    @property
    def full_address(self):
        return f"{self._page}?{urlencode(self.test.query_params, doseq=True)}".rstrip("?")

    @property
    def text(self):
        """The words of the page without the sidebar, closed tabs and expanders included."""
        return words_in(self.test.main)

    @property
    def sidebar(self):
        return words_in(self.test.sidebar)

    @property
    def headline(self):
        return self.marked("csa-headline")[0]

    @property
    def alerts(self):
        return self.marked('role="alert"')

    def marked(self, mark):
        """The text of each piece of HTML that holds this class or attribute."""
        return [plain(html) for html in self.html if mark in html]

    @property
    def html(self):
        return [_without_style(element.proto.body) for element in self.test.main.get("html")]

    def traces(self, key):
        """The data of the chart with this key."""
        return json.loads(self.test.get_by_key(key).proto.spec)["data"]

    def drawing(self, key):
        """The data of the drawing with this key."""
        return json.loads(self.test.get_by_key(key).proto.json)["drawing"]

    def rows(self, key):
        """The rows of the scrolling list with this key: id, name, lead, note, bar and is_pale."""
        return json.loads(self.test.get_by_key(key).proto.json)["rows"]

    def pick_node(self, position):
        """Click a row of the list beside the picture."""
        return self.trigger("node-list", "chosen", position)

    def tip(self, term):
        """What a term says when it is pointed at."""
        return " ".join(unescape(html) for html in self.html if f">{term}</span>" in html)

    def trigger(self, key, event, value):
        """Send what the script of a list or a drawing sends at a click."""
        states = self.test.main.root.get_widget_states()
        states.widgets.add(
            id=_make_trigger_id(self.test.get_by_key(key).proto.id, "events"),
            json_trigger_value=json.dumps([{"event": event, "value": value}]),
        )
        return self.run(states)

    def widget(self, label, *kinds):
        """The widget with this label, or else the first whose label starts so."""
        widgets = [one for one in self._widgets() if not kinds or one.type in kinds]
        found = [one for one in widgets if one.label.startswith(label)]
        assert found, f"no {label!r} among {[one.label for one in widgets]}"
        return min(found, key=lambda one: one.label != label)

    def run(self, states=None):
        # AppTest would forget the download buttons' files as soon as the run ends.
        request = SimpleNamespace(cookies={COOKIE: self.key}, headers=[], remote_ip=None)
        with (
            patch("streamlit.testing.v1.app_test.MediaFileManager", return_value=self._files),
            patch("streamlit.runtime.context._get_client_context", return_value=request),
        ):
            self.test._run(states) if states else self.test.run()
        assert not self.test.exception, self.test.exception[0].message
        return self

    def _visit(self, page, query):
        self._page = page
        self.test.switch_page(f"pages/{page}.py" if page else "app.py")
        self.test.query_params = dict(parse_qsl(query))
        return self.run()

    def _widgets(self):
        return [one for one in (*self.test.main, *self.test.sidebar) if isinstance(one, Widget)]

    def _send(self, widget, labels):
        """Choose by the options' labels, as a browser does. AppTest wants their hidden values."""
        states = widget.root.get_widget_states()
        state = next(one for one in states.widgets if one.id == widget.id)
        if state.WhichOneof("value") == "string_array_value":
            state.string_array_value.data[:] = labels
        else:
            state.string_value = labels[-1]
        return self.run(states)


def plain(html):
    """The text that a browser shows for some HTML."""
    spaced = re.sub(r"<br>|</(?:p|div|t[dhr]|d[td]|li)>", " ", html)
    return " ".join(unescape(re.sub(r"<[^>]*>", "", spaced)).split())


def words_in(block):
    return "\n".join(filter(None, map(_words, block)))


def _words(element):
    if element.type == "html":
        return plain(_without_style(element.proto.body))
    if element.type == "metric":
        return f"{element.label} {element.value}"
    return element.value if element.type in _WORDS else ""


def _without_style(html):
    return re.sub(r"<style>.*?</style>", "", html, flags=re.S)


def _clickable(widget):
    if widget.type in ("button_group", "radio"):
        return widget.options
    return [widget.label] if widget.type in ("button", "checkbox", "toggle") else []
