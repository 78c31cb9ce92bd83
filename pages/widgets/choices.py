"""A page's own choices, which last across pages and travel in its address."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import streamlit as st

from csa_core.network.items import Items
from csa_core.words import shortened
from csa_core.workspace.links import item_in_link
from csa_core.workspace.study import Study
from pages.widgets.binding import bound
from pages.widgets.messages import tell


def linked(
    key: str,
    options: Sequence[Any],
    default: Any,
    scope: Hashable = 0,
    among: Items | None = None,
    always: bool = False,
    start: Any = None,
) -> dict[str, Any]:
    """Arguments for a widget whose value is the query parameter ``key``.

    A list as ``default`` allows several options. A choice lapses when ``scope`` changes.
    If the options are ``among`` a network's nodes or edges, the address holds the name.
    The default is left out of the address, unless ``always``. Until the user or the address
    chooses, the value is ``start``, if that is given.
    """
    kept, now_in = st.session_state.setdefault("choices", {}), hash(scope)
    if key not in kept:
        kept[key] = (now_in, _from_address(key, options, isinstance(default, list), among))
    chosen_in, value = kept[key]
    if start is not None and (chosen_in != now_in or value is None):
        chosen_in, value = kept[key] = now_in, start
    is_valid = value is not None and (isinstance(value, list) or value in options)
    if chosen_in != now_in or not is_valid:
        value = default
    text = ",".join(value) if isinstance(value, list) else str(value)
    text = among.unique_name(value) if among and value != default else text
    if value == default and not always:
        st.query_params.pop(key, None)
    elif st.query_params.get(key) != text:
        st.query_params[key] = text
    return bound(f"choice-{key}", value, lambda new: kept.update({key: (now_in, new)}))


def choose(key: str, value: object, scope: Hashable = 0) -> None:
    """Set a linked widget's value. Only the scope's hash is kept, so an old network can go."""
    st.session_state.setdefault("choices", {})[key] = (hash(scope), value)


def chosen_part(key: str, names: Sequence[str]) -> str:
    """The part that ``show_part`` is about to show, for a frame that must know it first."""
    _, name = st.session_state.get("choices", {}).get(key, (0, st.query_params.get(key)))
    return name if name in names else names[0]


def show_part(
    study: Study,
    key: str,
    parts: Mapping[str, Callable[[Study], None]],
    title_of: Callable[[str], str] = str,
    always: bool = False,
) -> None:
    """A switch between the parts of a page, each with its own link, and the chosen part."""
    names = list(parts)
    name = st.segmented_control(
        "Part",
        names,
        format_func=title_of,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        **linked(key, names, names[0], always=always),
    )
    # A place for each part, so that one never shows what is left of another while it works.
    # The chosen one is never emptied, not even for a moment, or the keyboard would lose its focus.
    places = {one: st.container() if one == name else st.empty() for one in names}
    with places[name]:
        parts[name](study)


def _from_address(key: str, options: Sequence[Any], several: bool, among: Items | None) -> Any:
    if (text := st.query_params.get(key)) is None:
        return None
    try:
        if among:
            return item_in_link(among, text)
        if several:
            return [_option(part, options) for part in dict.fromkeys(text.split(","))]
        return _option(text, options)
    except (KeyError, ValueError):
        tell(
            f"The link's {key}, “{shortened(text, 40)}”, is not one of the choices here, "
            "so the usual one is shown."
        )
        return None


def _option(text: str, options: Sequence[Any]) -> Any:
    if isinstance(options, range):
        return options[options.index(int(text))]
    return {str(option): option for option in options}[text]
