"""A drawing of an attack: by pyvis if it is small or a close-up, and otherwise on the canvas."""

from collections.abc import Callable

from csa_core.analysis.what_if import Moment
from csa_core.attacks import AttackResult
from csa_core.views.attack_drawings import close_up
from csa_core.views.scene import Scene, is_legible_whole
from csa_core.views.whole import Sheet, picture
from pages.panels.appearance import Appearance
from pages.shell import results
from pages.widgets.canvas import show_picture
from pages.widgets.figures import show_drawing


def base_of(
    result: AttackResult,
    appearance: Appearance,
    centres: tuple[int, ...] = (),
    chosen: int | None = None,
) -> Scene | Sheet | None:
    """The positions that a page's drawings share; None until they are ready."""
    if centres or (is_legible_whole(result.network) and not appearance.placing):
        return results.scene_around(result.network, centres)
    return appearance.sheet(result, chosen)


def note_on(base: Scene | Sheet) -> str:
    return base.note if isinstance(base, Sheet) else base.extent()


def show_attack(
    base: Scene | Sheet,
    moment: Moment,
    appearance: Appearance,
    key: str,
    *,
    intact: bool,
    height: int,
    chosen: int | None = None,
    on_click: Callable[[int], None] | None = None,
) -> None:
    """``on_click`` receives a node's position in the network."""
    paint = appearance.paint(moment, intact=intact)
    if isinstance(base, Sheet):
        drawing = picture(base, moment, paint, intact=intact)
        show_picture(base, drawing, key, height=height, chosen=chosen, on_click=on_click)
        return
    nodes = base.nodes.tolist()
    show_drawing(
        close_up(base, moment, paint, intact=intact, chosen=chosen),
        key,
        height=height,
        group="attack",
        on_click=(lambda index: on_click(nodes[index])) if on_click else None,
    )
