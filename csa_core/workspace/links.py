"""The settings in a page's address, from which a new session can rebuild them."""

import hashlib
from collections.abc import Callable, Mapping
from typing import Any

from csa_core.checks import real_number, whole_number
from csa_core.datasets.examples import EXAMPLES
from csa_core.datasets.generators import GENERATORS, check
from csa_core.datasets.recipe import Recipe
from csa_core.errors import InputError
from csa_core.network.items import ITEMS, Items
from csa_core.strategies.registry import find_strategy, usual_name
from csa_core.words import shortened
from csa_core.workspace.entry import Entry
from csa_core.workspace.study import LISTS, SHARED_SETTINGS, SIDE_SETTINGS, Study, default_settings

FIRST_RECIPE = Recipe("example", "les_miserables")
"""The network of an address that names none."""
MOST_SEED = 2**31 - 1
TIME_LIMITS = (1.0, 600.0)
LONGEST_KM = 20_100.0
MOST_NODES_IN_LINK = 500
OWN_DATA = "own"
"""Stands for the network in the link of a user's own data, which a link cannot carry."""

OWN_ID = "network_id"
"""Says which of a workspace's networks is meant. To any other browser it means nothing."""
MARK = "tab"
"""Tells an address that a workspace wrote itself, and which may be outdated, from a shared link."""

_CUT_OFF = ("min_weight", "density", "absolute")
_SETTINGS = (*SHARED_SETTINGS, *SIDE_SETTINGS, "max_km")
"""In an address, k and the lists are those of what fails."""
_TOO_MANY = "too-many"
Report = Callable[[str], None]


def is_setting(name: str) -> bool:
    """Whether a query parameter belongs to the sidebar rather than to one page."""
    return name == "network" or name.startswith("network_") or name in (*_SETTINGS, *_CUT_OFF, MARK)


def link_of(study: Study) -> dict[str, str]:
    """The query parameters for a study: its network, and each setting that is not the default."""
    recipe, defaults = study.recipe, default_settings(study.network)
    if not recipe.is_self_contained:
        return {"network": OWN_DATA, OWN_ID: study.id}
    link = {"network": recipe.name}
    link |= {f"network_{name}": str(value) for name, value in recipe.arguments.items()}
    link |= {name: str(value) for name, value in study.network.cut_off.arguments.items()}
    for name in _SETTINGS:
        if (value := study.setting(name)) == defaults[study.key(name)]:
            continue
        if not isinstance(value, tuple):
            link[name] = str(value)
        elif len(value) <= MOST_NODES_IN_LINK:
            words = (one if isinstance(one, str) else study.items.unique_name(one) for one in value)
            link[name] = ",".join(words) or "none"
        else:
            link[name] = _TOO_MANY
    return link


def marked(link: dict[str, str], id: str, owner: str) -> dict[str, str]:
    """The link with a mark that holds only in this workspace, and until the link is edited."""
    if OWN_ID in link:
        return link
    settings = sorted(
        (name, text) for name, text in link.items() if is_setting(name) and name != MARK
    )
    digest = hashlib.sha256(ascii((owner, settings)).encode()).hexdigest()
    return link | {MARK: id[-4:] + digest[:6]}


def own_network(link: dict[str, str], entries: Mapping[str, Entry], owner: str) -> str | None:
    """The stored network whose address this is, unless it is a shared or an edited link."""
    if OWN_ID in link:
        return link[OWN_ID] if link[OWN_ID] in entries else None
    mark = link.get(MARK, "")
    if marked(link, mark[:4], owner)[MARK] != mark or not (
        recipe := recipe_in(link, lambda _: None)
    ):
        return None
    ids = [id for id, entry in entries.items() if entry.recipe == recipe and not entry.damage]
    return max(ids, key=lambda id: id.endswith(mark[:4]), default=None)


def recipe_in(link: Mapping[str, str], report: Report) -> Recipe | None:
    """The network that a link asks for, if it names one that can be made."""
    name = link.get("network")
    if name in EXAMPLES:
        return Recipe("example", str(name))
    if name in GENERATORS:
        try:
            given = {
                key.removeprefix("network_"): _number(value)
                for key, value in link.items()
                if key.startswith("network_") and key != "network_name"
            }
            seed = whole_number(given.pop("seed", 0), "The seed", 0, MOST_SEED)
            return Recipe("generator", str(name), {**check(str(name), **given), "seed": seed})
        except InputError as error:
            report(f"The link's network cannot be made, so an example is shown. {error}")
    elif name == OWN_DATA:
        report(
            "This address is for a network that is not in this browser's workspace, so an example "
            "is shown. A link never carries data. Load the file or a saved analysis on the "
            "Network page."
        )
    elif name is not None:
        report(f"The link asks for an unknown network, {shortened(name, 40)}; an example is shown.")
    return None


def study_for(
    link: Mapping[str, str], recipe: Recipe, known: Study | None, report: Report
) -> Study:
    """The study that a link shows, which takes a while if its network must be made.

    That is the ``known`` study of this recipe, unless the link would overwrite its cut-off or
    its chosen nodes. Then it is a new one, and the known one stays as it is.
    """
    network = known.network if known else recipe.make()
    try:
        weight, density = (_number(link[n]) if n in link else None for n in _CUT_OFF[:2])
        network = network.cut(weight, density, link.get("absolute") == "True")
    except InputError as error:
        report(f"The link's cut-off was ignored. {shortened(str(error), 300)}")
    if known:  # a list that is too long for a link is still in the workspace
        link = {name: text for name, text in link.items() if text != _TOO_MANY}
    shown = Study.begin(network, recipe)
    apply_link(shown, link, report)
    if known is None or network is not known.network:
        return shown
    keys = map(shown.key, _SETTINGS)
    settings = {key: shown.settings[key] for key in keys if key not in LISTS or shown.settings[key]}
    if any(known.settings[n] not in ((), settings[n]) for n in LISTS.keys() & settings):
        return shown
    if changed := {name: new for name, new in settings.items() if new != known.settings[name]}:
        known.change(**changed)
    return known


def apply_link(study: Study, link: Mapping[str, str], report: Report) -> None:
    """Take each good setting from a link, and report each bad one."""
    for name in _SETTINGS:
        if name in link:
            try:
                study.change(**{study.key(name): _setting(name, link[name], study)})
            except InputError as error:
                report(f"The link's {name} was ignored. {shortened(str(error), 300)}")


def _setting(name: str, text: str, study: Study) -> Any:
    items = [] if text == "none" else list(dict.fromkeys(text.split(",")))
    if name == "fails" and text not in ITEMS:
        raise InputError(f"Choose from: {', '.join(ITEMS)}.")
    if name in ("k", "fails", "clustering", "measure"):
        return text
    if name == "strategies":
        fails = study.problem.fails
        return tuple(
            dict.fromkeys(usual_name(find_strategy(one, fails).name, fails) for one in items)
        )
    if name == "seed":
        return whole_number(_number(text), "The seed", 0, MOST_SEED)
    if name == "max_km":
        return real_number(_number(text), "The greatest length", 0, LONGEST_KM)
    if name == "time_limit":
        return real_number(_number(text), "The time limit", *TIME_LIMITS)
    if text == _TOO_MANY:
        raise InputError("It had too many entries for a link. Share a saved analysis instead.")
    return tuple(dict.fromkeys(item_in_link(study.items, item) for item in items))


def item_in_link(items: Items, text: str) -> int:
    """The node or edge of this name. A number that is no node's name is a position, as once."""
    found, errors, _ = items.resolve([text])
    if len(found) == 1 and not errors:
        return found[0]
    if text.isdecimal() and items.noun == "node":
        return whole_number(_number(text), "A node's position", 0, items.count - 1)
    raise InputError(errors[0] if errors else f"It does not name one {items.noun}.")


def fit_to_dashboard(study: Study, report: Report) -> None:
    """The command line takes seeds and time limits that the dashboard's fields do not."""
    for name, title, (low, high) in (
        ("seed", "seed", (0, MOST_SEED)),
        ("time_limit", "time for the exact search", TIME_LIMITS),
    ):
        value = study.settings[name]
        if (nearest := min(max(value, low), high)) != value:
            study.change(**{name: nearest})
            report(
                f"The saved {title}, {value:,}, is outside the dashboard's range. "
                f"It is now {nearest:,}, and results that depend on it are computed again."
            )


def _number(text: str) -> Any:
    """The number in the text, or else the text, for the check that follows to name."""
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            continue
    return shortened(text, 40)
