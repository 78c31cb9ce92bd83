"""A user without a browser, who speaks Streamlit's own protocol.

Thirty copies of Chromium would need more of the machine than the server that they measure.
"""

import json
import time

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect


class Visitor:
    def __init__(self, socket: ClientConnection) -> None:
        self.socket = socket
        self.page = self.query = ""
        self.elements: list[Element] = []
        self._cache: dict[str, ForwardMsg] = {}

    @classmethod
    async def arrive(cls, url: str, key: str = "") -> "Visitor":
        """Come with the ``key`` of a workspace, as if through a proxy, so that it is hosted."""
        headers = {"Via": "1.1 benchmark", "Cookie": f"csa_workspace={key}"}
        address = url.replace("http", "ws", 1) + "/_stcore/stream"
        return cls(
            await connect(
                address,
                subprotocols=["streamlit"],
                additional_headers=headers,
                max_size=None,
                proxy=None,
            )
        )

    @property
    def text(self) -> str:
        """The page's literal text, as HTML."""
        return "".join(element.html.body for element in self.elements)

    @property
    def has_error(self) -> bool:
        return 'csa-error"' in self.text or any(e.HasField("exception") for e in self.elements)

    async def open(self, page: str, query: str) -> float:
        self.page, self.query = page, query
        return await self.send()

    async def send(self, click: WidgetState | None = None) -> float:
        """Run the page, and return the seconds until it is complete."""
        started, request = time.perf_counter(), BackMsg()
        state = request.rerun_script
        state.page_name, state.query_string = self.page, self.query
        state.cached_message_hashes.extend(self._cache)
        drawings = [e.bidi_component.id for e in self.elements if e.HasField("bidi_component")]
        state.widget_states.widgets.extend(WidgetState(id=i, json_value="{}") for i in drawings)
        state.widget_states.widgets.extend([click] if click else [])
        await self.socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(await self.socket.recv())
            if message.metadata.cacheable:
                self._cache[message.hash] = message
            message = self._cache.get(message.ref_hash, message)
            kind = message.WhichOneof("type")
            if kind == "new_session":
                self.elements = []
            elif kind == "page_info_changed":
                self.query = message.page_info_changed.query_string
            elif message.delta.HasField("new_element"):
                self.elements.append(message.delta.new_element)
            elif kind == "script_finished" and not message.script_finished:
                return time.perf_counter() - started

    def button(self, label: str) -> list[WidgetState]:
        """The click on this button, if the page has it."""
        buttons = [element.button for element in self.elements if element.button.label == label]
        return [WidgetState(id=b.id, trigger_value=True) for b in buttons if not b.disabled]

    def node_clicks(self) -> list[WidgetState]:
        """A click on each node of the page's clickable drawings."""
        clicks = []
        for component in (element.bidi_component for element in self.elements):
            data = json.loads(component.json or "null") or {}
            for node in data["drawing"]["nodes"] if data.get("clickable") else ():
                event = json.dumps([{"event": "clicked", "value": node["id"]}])
                trigger = f"$$STREAMLIT_INTERNAL_KEY_{component.id}__events"
                clicks.append(WidgetState(id=trigger, json_trigger_value=event))
        return clicks
