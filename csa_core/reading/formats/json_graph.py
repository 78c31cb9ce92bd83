"""JSON: node-link by id or by index, Cytoscape, and plain lists of edges or of neighbours."""

import json
import re
from collections.abc import Iterator
from itertools import count
from typing import Any

from csa_core.errors import InputError
from csa_core.reading.document import Document, cut_short, quoted
from csa_core.reading.draft import Draft, DraftBuilder, too_deep
from csa_core.reading.formats.positions import position
from csa_core.reading.tables.vocabulary import end_pairs
from csa_core.words import counted, listed
from csa_core.work.progress import checkpoint

Item = dict[str, Any]
_NODE_LISTS = ("nodes", "vertices", "elements", "items", "objects")
_EDGE_LISTS = ("links", "edges", "connections", "relationships")
_ESCAPE = re.compile(r"(\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w)|\\ud[89a-f]\w\w", re.I)
_ID_KEYS = ("id", "key", "_id", "name", "label", "node")
_OTHER_ID_KEY = re.compile(r"(.*[\W_]|node|u|uu|su)?id|index|v", re.I)


def read(document: Document) -> Draft:
    graph, log = _find_graph(_parse(document), document), document.log
    nodes = list(_node_items(_first(graph, _NODE_LISTS)))
    if isinstance(n_subgraphs := graph.get("_subgraph_cnt"), int):  # Graphviz lists them first
        nodes = [{"id": n.get("_gvid"), "name": n.get("name")} for n in nodes[n_subgraphs:]]
    edges = _edge_items(_first(graph, _EDGE_LISTS), document)
    builder = DraftBuilder(document)
    builder.directed = stated if isinstance(stated := graph.get("directed"), bool) else None
    id_key = _id_key(nodes, [end for edge in edges for end in edge[:2]])
    log.facts["Edges name nodes by"] = id_key or "position in the list, from 0"
    own_key = id_key or next((k for k in _ID_KEYS[:3] if _are_distinct(nodes, k)), None)
    if not id_key and own_key and any(_text(node[own_key]).isdecimal() for node in nodes):
        log.notes.append(
            "Read the edges' ends as positions in the list of nodes, since not all of them are ids."
        )
    ids = [_text(node.pop(own_key)) if own_key else str(i) for i, node in enumerate(nodes)]
    for node, values in zip(ids, nodes, strict=True):
        builder.add_node(node, values)
    for number, (*ends, values) in enumerate(edges):
        source, target = (_text(end) if id_key else ids[int(_text(end))] for end in ends)
        builder.add_edge(source, target, values)
        if number % 20_000 == 0:
            checkpoint(number / len(edges))
    return builder.finish()


def _parse(document: Document) -> Any:
    text, calls = document.utf8.decode(), count()
    # Half of a surrogate pair would make text that cannot be shown or saved.
    text = _ESCAPE.sub(lambda escape: escape[1] or "\ufffd", text)

    def yield_to_threads(item: Item) -> Item:
        """Calling back into Python lets other threads run during a long parse."""
        if next(calls) % 20_000 == 0:
            checkpoint(0.0)
        return item

    decoder = json.JSONDecoder(object_hook=yield_to_threads, strict=False)
    gap, values, at = re.compile(r"(\s+|```.*|//.*)*+"), [], 0
    try:
        while (skipped := gap.match(text, at)) and skipped.end() < len(text):
            value, at = decoder.raw_decode(text, skipped.end())
            values.append(value)
    except RecursionError:
        raise too_deep() from None
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or not text.rstrip().endswith(("}", "]", "`")):
            raise cut_short(f"the JSON breaks off on line {error.lineno}") from None
        raise InputError(
            f"The JSON is broken on line {error.lineno}, at {quoted(text[error.pos :][:30])}. "
            "Correct that line, or export the network again."
        ) from None
    except ValueError:
        raise InputError(
            "The JSON holds a number with too many digits. Put it in quotes."
        ) from None
    return values[0] if len(values) == 1 else values  # several make a file of JSON lines


def _first(item: Item, keys: tuple[str, ...]) -> Any:
    by_key = {key.lower(): value for key, value in item.items()}
    return next((by_key[key] for key in keys if by_key.get(key)), [])


def _find_graph(value: Any, document: Document, depth: int = 0) -> Item:
    """The file's content in the node-link shape."""
    if isinstance(value, list):
        items = [_flat(item) if isinstance(item, dict) else item for item in value]
        if value and all(isinstance(item, dict) and "nodes" in item for item in value):
            if len(value) > 1:
                document.log.notes.append(f"Read only the first of {len(value):,} graphs.")
            return value[0]
        if all(isinstance(item, dict) for item in value) and _is_cx(value):
            return _cx_graph(value)
        if not any(
            isinstance(item, dict) and ("data" in item or item.get("type") == "node")
            for item in value
        ):
            return {"edges": value}
        elements = [item for item in items if isinstance(item, dict)]  # Cytoscape's or Neo4j's
        return {
            "nodes": [item for item in elements if not _is_edge(item)],
            "edges": [item for item in elements if _is_edge(item)],
        }
    if isinstance(value, dict):
        if len(value) > 10 and _lists_neighbours(value):  # a node may be called "data" or "links"
            return _neighbour_graph(value)
        if isinstance(value.get("adjacency"), list):
            return {**value, "links": list(_adjacent(value))}
        if isinstance(_first(value, _EDGE_LISTS), list | dict) and _first(value, _EDGE_LISTS):
            return value
        for key in ("elements", "graph", "graphs", "network", "data"):
            if depth < 3 and isinstance(value.get(key), list | dict) and value[key]:
                return _find_graph(value[key], document, depth + 1)
        if "nodes" in value:
            return value
        if _is_by_column(value):
            return {"edges": value}
        if _lists_neighbours(value):
            return _neighbour_graph(value)
        if isinstance(row := next(iter(value.values()), None), dict) and _end_keys(row):
            return {"edges": list(value.values())}
    raise InputError(
        "The JSON holds no network. It needs a list of “nodes” and a list of “links” or “edges”, "
        "each with a source and a target."
    )


def _is_edge(element: Item) -> bool:
    return {"source", "target"} <= element.keys() or element.get("type") == "relationship"


def _is_cx(items: list[Item]) -> bool:
    return any("metaData" in item or "CXVersion" in item for item in items[:3])


def _cx_graph(aspects: list[Item]) -> Item:
    """Cytoscape's CX and CX2: lists of nodes and of edges, perhaps in pieces, with short keys."""
    long_keys = {"@id": "id", "n": "name", "s": "source", "t": "target"}
    graph: Item = {"nodes": [], "edges": []}
    for aspect in aspects:
        for kind, items in graph.items():
            for item in _node_items(aspect.get(kind)):
                values = item.pop("v") if isinstance(item.get("v"), dict) else {}
                parts = (*values.items(), *item.items())
                items.append({long_keys.get(key, key): value for key, value in parts})
    return graph


def _neighbour_graph(value: Item) -> Item:
    edges = [
        (node, other, others[other] if isinstance(others, dict) else None)
        for node, others in value.items()
        for other in others
    ]
    return {"nodes": list(value), "edges": edges}


def _is_by_column(value: Item) -> bool:
    """Whether this is a table with a list or a map for each column, as pandas and R write."""
    columns = list(value.values())
    if not all(isinstance(c, list | dict) and len(c) == len(columns[0]) for c in columns):
        return False
    return bool(end_pairs(list(value)[:40])) and not _lists_neighbours(value)


def _by_row(table: Item) -> list[Item]:
    columns = (c.values() if isinstance(c, dict) else c for c in table.values())
    return [dict(zip(table, row, strict=True)) for row in zip(*columns, strict=True)]


def _is_matrix(rows: list[Any]) -> bool:
    """Whether three rows of three are a matrix, and not three weighted edges."""
    if len(rows) != 3 or not all(isinstance(row, list) and len(row) == 3 for row in rows):
        return False
    is_binary = all(cell in (0, 1) for row in rows for cell in row)
    return is_binary or all(row[i] == 0 for i, row in enumerate(rows))


def _lists_neighbours(value: Item) -> bool:
    """Whether this maps each node to its neighbours; some of those are then keys too."""
    if not all(isinstance(others, list | dict) for others in value.values()):
        return False
    named = [other for others in value.values() for other in others]
    return all(map(_is_id, named)) and any(_text(other) in value for other in named)


def _adjacent(graph: Item) -> Iterator[Item]:
    """NetworkX's adjacency form: one list of neighbours for each node, in order."""
    nodes = _node_items(graph.get("nodes"))
    for node, others in zip(nodes, graph["adjacency"], strict=False):
        for other in _node_items(others):
            yield {"source": node.get("id"), "target": other.pop("id", None), **other}


def _flat(item: Item) -> Item:
    """The item with the values that Cytoscape and others wrap up brought to the top."""
    flat = dict(item)
    for wrapper in ("metadata", "properties", "attributes"):
        if isinstance(flat.get(wrapper), dict):
            flat = {**flat.pop(wrapper), **flat}
    place = flat.get("position")
    if isinstance(data := flat.pop("data", None), dict):
        flat = {**data, **flat} if "id" in flat or "source" in flat else dict(data)
    return flat | position(place, runs_down=True) | flat if isinstance(place, dict) else flat


def _node_items(nodes: Any) -> Iterator[Item]:
    if isinstance(nodes, dict) and _is_node_table(nodes):
        nodes = _by_row(nodes)
    if isinstance(nodes, dict):
        for node, values in nodes.items():
            yield {**(_flat(values) if isinstance(values, dict) else {"label": values}), "id": node}
    elif isinstance(nodes, list):
        for node in nodes:
            item = _flat(node) if isinstance(node, dict) else {"id": node}
            # Beside "id", "ID" is an attribute like any other.
            known = {name for name in _ID_KEYS if name not in item}
            yield {key.lower() if key.lower() in known else key: v for key, v in item.items()}


def _is_node_table(value: Item) -> bool:
    """Whether this has a list for each column, one of them of ids."""
    lengths = {len(c) if isinstance(c, list) else None for c in value.values()}
    return len(lengths) == 1 and None not in lengths and any(k.lower() in _ID_KEYS for k in value)


def _end_keys(edge: Item) -> list[str]:
    keys = list(edge)[:40]
    guesses = [[keys[i] for i in pair] for pair in end_pairs(keys)]
    pairs = (["source", "target"], *guesses, ["v", "w"])
    return next((pair for pair in pairs if all(key in edge for key in pair)), [])


def _edge_items(edges: Any, document: Document) -> list[tuple[Any, Any, Item]]:
    found, incomplete = [], []
    end_keys: list[str] = []
    if isinstance(edges, dict):
        edges = _by_row(edges) if _is_by_column(edges) else list(edges.values())
    items = edges if isinstance(edges, list) else []
    for number, edge in enumerate(items, 1):
        ends: list[Any] = []
        values: Any = {}
        if isinstance(edge, dict):
            values = _flat(edge)
            if not end_keys and number < 100:
                end_keys = _end_keys(values)
            ends = [_reference(values.pop(key, None)) for key in end_keys]
            values = {k: v for k, v in values.items() if k not in ("id", "key", "SUID", "index")}
        elif isinstance(edge, list | tuple):
            if len(edge) > 3 or _is_matrix(items):
                raise InputError("The JSON holds rows, not pairs. Save a matrix as CSV instead.")
            ends, extra = list(edge[:2]), edge[2] if len(edge) > 2 else None
            values = extra if isinstance(extra, dict) else {"weight": extra}
        if len(ends) == 2 and all(map(_is_id, ends)):
            found.append((ends[0], ends[1], values))
        else:
            incomplete.append(number)
    if incomplete and not found:
        raise InputError("No edge in the JSON has both ends. Give each a “source” and a “target”.")
    if incomplete:
        document.log.notes.append(
            f"Dropped {counted(len(incomplete), 'edge')} missing an endpoint "
            f"(number {listed(incomplete)} in the list)."
        )
    return found


def _reference(end: Any) -> Any:
    """D3 replaces an edge's ends by the nodes themselves."""
    if isinstance(end, dict):
        return next((end[key] for key in ("id", "index", "name") if key in end), None)
    return end


def _id_key(nodes: list[Item], ends: list[Any]) -> str | None:
    """The key of the nodes that the edges' ends refer to, or None if they are positions."""
    named = {_text(end) for end in ends}
    keys = [key for key in _ID_KEYS if all(_is_id(node.get(key)) for node in nodes)]
    matches = {key: len(named & {_text(node[key]) for node in nodes}) for key in keys}
    are_positions = all(end.isdecimal() and int(end[:12]) < len(nodes) for end in named)
    is_numeric = not any(isinstance(end, str | list) for end in ends)
    for key in keys:
        if matches[key] == len(named) and (
            key in _ID_KEYS[:3] or not (are_positions and is_numeric)
        ):
            return key
    for key in list(nodes[0])[:40] if nodes else []:
        # Any column of numbers may cover a few positions by chance, so its name must fit too.
        may_serve = _OTHER_ID_KEY.fullmatch(key) or not (is_numeric or are_positions)
        is_key = may_serve and key not in _ID_KEYS and _are_distinct(nodes, key)
        if is_key and named <= {_text(node[key]) for node in nodes}:
            return key
    best = max(keys, key=lambda key: matches[key], default=None)
    if are_positions and (is_numeric or best is None or not matches[best]):
        return None
    if best is not None and (matches[best] or not nodes):
        return best
    stray = next((end for end in ends if not _text(end).isdecimal()), max(named, key=len))
    raise InputError(
        f"An edge names {quoted(stray)}, which is neither a node's id nor its position from 0 to "
        f"{len(nodes) - 1:,}. Give every node an “id”, and use those in the edges."
    )


def _are_distinct(nodes: list[Item], key: str) -> bool:
    return len({_text(node[key]) for node in nodes if _is_id(node.get(key))}) == len(nodes)


def _is_id(value: Any) -> bool:
    if isinstance(value, list):  # NetworkX writes a tuple this way
        return bool(value) and all(isinstance(part, str | int | float) for part in value)
    return isinstance(value, str | int | float) and value == value and str(value).strip() != ""


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return str(value).strip()
