"""Write studies as a saved analysis."""

import hashlib
import io
import zipfile
from collections.abc import Iterable

from csa_core.errors import InputError
from csa_core.version import __version__
from csa_core.workspace import saved
from csa_core.workspace.saved.archive import as_json
from csa_core.workspace.saved.networks import describe_network, network_members
from csa_core.workspace.saved.results import write_results
from csa_core.workspace.study import Study

Members = dict[str, Iterable[bytes]]


def save_study(study: Study) -> bytes:
    """One network with its settings and results, as the content of a .csa file."""
    return save_studies([study])


def save_studies(studies: Iterable[Study], current_id: str = "") -> bytes:
    """The content of a .csa file that opens on the study of this id, or else on the first."""
    return pack((_members(study), study.id == current_id) for study in studies)


def pack(networks: Iterable[tuple[Members, bool]]) -> bytes:
    """An archive of each network's members. It opens on the one that is marked."""
    content, checksums, count, current = io.BytesIO(), {}, 0, 0
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for members, is_current in networks:
            if count >= saved.MOST_NETWORKS:
                raise _too_large()
            for name, parts in members.items():
                checksums[f"{count}/{name}"] = _write(archive, f"{count}/", name, parts)
            current = count if is_current else current
            count += 1
        manifest = {
            "format": saved.FORMAT,
            "version": saved.VERSION,
            "written_by": __version__,
            "networks": count,
            "current": current,
            "sha256": checksums,
        }
        _write(archive, "", saved.MANIFEST, [as_json(manifest)])
    return content.getvalue()


def describe_settings(study: Study) -> dict[str, object]:
    return {"settings": study.settings, "wanted": study.wanted}


def _write(archive: zipfile.ZipFile, folder: str, name: str, parts: Iterable[bytes]) -> str:
    """Add a member and return its checksum, unless it would be too large to open again."""
    digest, size = hashlib.sha256(), 0
    with archive.open(folder + name, "w") as stream:
        for part in parts:
            size += len(part)
            if size >= saved.MAX_BYTES[name] or (
                name == saved.NODES and len(part) > saved.MAX_LINE_BYTES
            ):
                raise _too_large()
            digest.update(part)
            stream.write(part)
    return digest.hexdigest()


def _too_large() -> InputError:
    return InputError("The analysis is too large to save. Export its tables and network instead.")


def _members(study: Study) -> Members:
    if len(study.results.outcomes) > saved.MOST_RESULTS:
        raise _too_large()
    recipe = study.recipe
    results, removed = write_results(study.results)
    analysis = {
        **describe_network(study.network),
        "recipe": {"kind": recipe.kind, "name": recipe.name, "arguments": dict(recipe.arguments)},
        **describe_settings(study),
        **results,
    }
    return {
        saved.ANALYSIS: [as_json(analysis)],
        **network_members(study.network),
        saved.REMOVED: removed,
    }
