"""Where an inspector looks, in order: first the places that are suspect."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

from service.language.advice import Setting, place_in_words
from service.language.catalogue import Language, known_languages, later
from towerwatch import Tower
from towerwatch.verdict.findings import Place
from towerwatch.verdict.standing import Concern

OF_CONCERNS = {
    "rocking": later("the top: roof, merlons, pinnacles and bells"),
    "foundation": later("the ground around the foot, and the joints with other buildings"),
}


@dataclass(frozen=True)
class Spot:
    """It has a name in each language, since the form may come back in any."""

    names: dict[Language, str]
    is_suspect: bool


def checklist(tower: Tower, concerns: Sequence[Concern], noted: Collection[str]) -> list[Spot]:
    """`noted` are the places, as they were written, at which an inspection saw damage."""
    setting, languages = Setting.of(tower), known_languages().values()
    suspects = [*dict.fromkeys(place for concern in concerns for place in concern.places)]
    is_anywhere = any(own.kind == "damage" and not (own.places or noted) for own in concerns)
    sensed_m = {own.height_m for own in tower.accelerometers}
    others = [
        Place(bottom_m=low, top_m=high, direction=None)
        for low, high in pairwise(sorted({tower.base_m, tower.top_m, *sensed_m}))
        if not any(own.bottom_m <= low and high <= own.top_m for own in suspects)
    ]
    named = [
        (
            {say: place_in_words(own, setting, say) for say in languages},
            own in suspects or is_anywhere,
        )
        for own in (*suspects, *others)
    ]
    kinds = {concern.kind for concern in concerns}
    named += [
        ({say: say(text) for say in languages}, kind in kinds) for kind, text in OF_CONCERNS.items()
    ]
    known = {name for names, _ in named for name in names.values()}
    named += [(dict.fromkeys(languages, text), True) for text in noted if text not in known]
    spots = {
        tuple(names.values()): Spot(
            names, is_suspect or any(text in names.values() for text in noted)
        )
        for names, is_suspect in named
    }
    return sorted(spots.values(), key=lambda spot: not spot.is_suspect)
