"""Where an inspector looks, in order: first the places that the sensors suspect."""

from itertools import pairwise

from service.language.advice import Setting, place_in_words
from service.language.catalogue import Language
from towerwatch import Tower
from towerwatch.verdict.findings import Place
from towerwatch.verdict.standing import Standing


def checklist(
    tower: Tower, standing: Standing, setting: Setting, say: Language
) -> list[tuple[str, bool]]:
    """Each place in words, and whether it is suspect."""
    suspects = [concern.place for concern in standing.concerns if concern.place]
    sensed_m = {own.height_m for own in tower.accelerometers if own.height_m is not None}
    heights_m = sorted({tower.base_m, tower.top_m, *sensed_m})
    others = [
        Place(bottom_m=low, top_m=high, direction=None)
        for low, high in pairwise(heights_m)
        if not any(own.bottom_m <= low and high <= own.top_m for own in suspects)
    ]
    kinds = {concern.kind for concern in standing.concerns}
    found = {place_in_words(own, setting, say): own in suspects for own in (*suspects, *others)}
    found[say("the top: roof, merlons, pinnacles and bells")] = "rocking" in kinds
    found[say("the ground around the foot, and the joints with other buildings")] = (
        "foundation" in kinds
    )
    return sorted(found.items(), key=lambda item: not item[1])
