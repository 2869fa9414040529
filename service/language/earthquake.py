"""Which earthquake it was, in words."""

from service.language.catalogue import Language
from towerwatch.signals.origin import Earthquake


def earthquake_in_words(found: Earthquake, say: Language) -> str:
    magnitude, distance = say.figure(f"{found.magnitude:.1f}"), f"{found.distance_km:.0f}"
    told = say("Magnitude {magnitude}, {distance} km away", magnitude=magnitude, distance=distance)
    return f"{told} ({found.region})" if found.region else told
