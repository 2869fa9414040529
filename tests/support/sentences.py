"""Finds every sentence that a catalogue must hold. `make catalogues` adds the new ones to each.

Pages, messages and the report mark theirs with `say`. The engineer's sentences are not marked:
any prose in the modules that write them counts, so none can be forgotten.
"""

import ast
import re
from itertools import count
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from service.language.catalogue import FOLDER, STORED

ROOT = Path(__file__).parents[2]
SERVICE = ROOT / "service"
_TEXT = r'\s*"((?:[^"\\]|\\.)*)"'
MARKED_IN_SCRIPTS = re.compile(rf"\b(?:say|woven)\({_TEXT}|\bseveral\([^,]+,{_TEXT},{_TEXT}")

WRITERS = """
    towerwatch/verdict towerwatch/trends towerwatch/loss towerwatch/demand towerwatch/waves
    towerwatch/beam towerwatch/signals towerwatch/modal/signals.py towerwatch/modal/tracking.py
    towerwatch/collapse/amplification.py towerwatch/collapse/assessment.py
    towerwatch/collapse/limit.py towerwatch/collapse/motions.py towerwatch/collapse/result.py
    towerwatch/collapse/sensors.py towerwatch/solid/bricks.py towerwatch/solid/cells.py
    towerwatch/solid/identifiability.py towerwatch/solid/materials.py towerwatch/solid/updating.py
    towerwatch/tower/plausibility.py towerwatch/tower/units_meant.py
    acquisition/status.py acquisition/watch.py acquisition/spool/folder.py
    acquisition/devices/ni/device.py acquisition/devices/ni/lost.py
    acquisition/devices/ni/recovery.py acquisition/devices/ni/thermometers.py
    acquisition/devices/seedlink/device.py acquisition/devices/seedlink/receiver.py
    service/health service/tower_state.py service/wording.py service/daemon/station.py
    service/exchange/importing.py service/exchange/intake.py service/notify/webhook.py
    service/store/follow_ups.py service/store/hardware.py service/store/recordings.py
    service/store/rederiving.py
"""
# A person can meet the errors of these on a page.
REFUSERS = """
    towerwatch/verdict/checks.py service/api/access.py service/api/bodies.py service/api/problems.py
    service/api/routes/model_updates.py service/notify/destinations.py service/notify/people.py
    service/passwords.py service/photographs.py service/store/accounts.py service/store/alerts.py
    service/store/analyses.py service/store/ambient.py service/store/destinations.py
    service/store/events.py service/store/inspections.py service/store/model_updates.py
    service/store/rows.py service/store/tokens.py service/store/towers.py
"""
# Single words that the writers put into their phrases. In the source they look like any key.
WORDS = """
    alarm warning lower higher slower softer later earlier late early drop loss before during after
    dead clipped noisy gap spikes reversed incoherent swapped gain timing bells wind knock
    fell rocked lifted fallen unknown overturning frequencies velocities shapes strain
    temperature amplitude measured inferred mode modes day days earthquake earthquakes
    is has Recording
"""
OTHER_PHRASES = ("An operator started it.", "Damage alarm", "Damage warning", ";")
UNSHOWN = (
    "in ",
    " rocking",
    "contact {0}",
    "solid model",
    "A problem document that names the cause.",
)
_NOT_PROSE = re.compile(r"^(shear|neighbour) [xy]$|\b(SELECT|UPDATE|FROM)\b|^\$|^daemons\.|: $")
_UNSHOWN_CALLS = ("log.", "say", "self.say", "later", "on_stage", "re.", "sa.", "Field")


def sentences():
    """Each as a gettext context and a text."""
    found = {(None, text): None for path in sorted(SERVICE.rglob("*")) for text in _marked(path)}
    for names, has_errors in ((WRITERS, False), (REFUSERS, True)):
        for place in (ROOT / name for name in names.split()):
            for path in sorted(place.glob("*.py")) if place.is_dir() else [place]:
                tree = ast.parse(path.read_text("utf-8"))
                found |= {(STORED, own): None for own in phrases(tree, has_errors)}
    return [*(found | {(STORED, own): None for own in (*WORDS.split(), *OTHER_PHRASES)})]


def _marked(path):
    if path.suffix == ".py":
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            match node:
                case ast.Call(args=[ast.Constant(str(text)), *_]):
                    if ast.unparse(node.func) in ("say", "self.say", "later"):
                        yield text
    elif path.suffix in (".js", ".html") and "vendor" not in path.parts:
        for found in MARKED_IN_SCRIPTS.findall(path.read_text("utf-8")):
            yield from filter(None, found)


def phrases(node, has_errors):
    if _is_unshown(node, has_errors):
        return
    if isinstance(node, ast.JoinedStr):
        parts = [own.value if isinstance(own, ast.Constant) else "{}" for own in node.values]
        yield from _if_prose("".join(parts))
        children = [own.value for own in node.values if isinstance(own, ast.FormattedValue)]
    elif isinstance(node, ast.Constant):
        yield from _if_prose(node.value) if isinstance(node.value, str) else ()
        children = []
    else:
        children = ast.iter_child_nodes(node)
    for child in children:
        yield from phrases(child, has_errors)


def _is_unshown(node, has_errors):
    match node:
        case ast.Expr(value=ast.Constant()) | ast.Assert():
            return True
        case ast.Raise():
            return not has_errors
        case ast.Call():
            return ast.unparse(node.func).startswith(_UNSHOWN_CALLS)
    return False


def _if_prose(text):
    numbers = count()
    text = re.sub(r"\{[^{}]*\}", lambda _: f"{{{next(numbers)}}}", text)
    words = set(re.findall(r"[A-Za-z]{2,}", text)) - {"mm", "ms", "Hz", "UTC"}
    is_prose = " " in text and words and not _NOT_PROSE.search(text)
    return [text] if is_prose and text not in UNSHOWN else []


def translations(path):
    with path.open("rb") as file:
        return {(own.context, own.id): own.string for own in read_po(file) if own.id}


def update(path, new=None):
    with path.open("rb") as file:
        comment = read_po(file).header_comment
    known = translations(path) | (new or {})
    catalogue = Catalog(locale=path.stem, header_comment=comment, fuzzy=False)
    for context, text in sentences():
        catalogue.add(text, known.get((context, text), ""), context=context).flags.clear()
    with path.open("wb") as file:
        file.write(
            f'{comment}\nmsgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n'.encode()
        )
        write_po(file, catalogue, width=0, omit_header=True)


if __name__ == "__main__":
    for each in FOLDER.glob("*.po"):
        update(each)
