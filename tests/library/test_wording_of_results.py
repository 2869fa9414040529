"""A result's sentence agrees with its table, and names what the reader must check."""

from pathlib import Path

import pytest

from service.language import known_languages
from towerwatch import InputError, load_tower
from towerwatch.cracking.beam import CrackingBeam
from towerwatch.loss.result import ModalLoss, SpanLoss
from towerwatch.solid import updating
from towerwatch.solid.result import Match, Pair, UpdatedZone
from towerwatch.tower.settings import AnalysisSettings
from towerwatch.verdict.grading import DamageCriterion
from towerwatch.verdict.joining import WavesAndModes
from towerwatch.verdict.result import LineResult
from towerwatch.verdict.summary import summarise
from towerwatch.waves.result import Layer, Span

EXAMPLES = Path(__file__).parents[2] / "examples"
FOR_THE_WHOLE = "; the alarm is for the shaft as a whole"


def span_loss(bottom_m, top_m, loss_pct, least_pct):
    return SpanLoss(
        bottom_m=bottom_m,
        top_m=top_m,
        loss_pct=loss_pct,
        sigma_pct=3.9,
        most_pct=loss_pct + 9,
        least_pct=least_pct,
        passing_pct=2.0,
        passing_sigma_pct=3.0,
    )


def first_answer(bottom, whole):
    """Each is a loss and its least. The waves cannot tell, and the top layer is undamaged."""
    modes = ModalLoss.model_construct(
        spans=[span_loss(0, 15, *bottom), span_loss(15, 30, 0, 0)],
        overall=span_loss(0, 30, *whole),
        stands_out=True,
        least_anywhere_pct=bottom[1],
        doubt=None,
        doubt_kind=None,
        is_explained=True,
        weather_pct=0.0,
        ambient_records=8,
        earthquakes=0,
        records_before=1,
        records_after=0,
        peak_strain=7e-5,
    )
    waves = LineResult(
        name="x",
        kind="acceleration",
        direction="x",
        status="inconclusive",
        overall=Span(bottom_m=0, top_m=30, status="inconclusive"),
        layers=[Layer(bottom_m=m, top_m=m + 15, status="inconclusive") for m in (0, 15)],
        windows=[],
    )
    line = WavesAndModes(modes, DamageCriterion.of_stiffness(AnalysisSettings()), None, False).line(
        waves
    )
    statuses = [span.status for span in (*line.layers, line.overall)]
    return statuses, summarise(line.status, [line], [])


def test_the_layer_that_gives_the_shaft_its_alarm_carries_it_too():
    statuses, summary = first_answer(bottom=(17.4, 17.4), whole=(16.1, 16.1))
    assert statuses == ["alarm", "ok", "alarm"]
    assert summary.startswith("Damage alarm: stiffness in the bottom layer")
    assert FOR_THE_WHOLE not in summary


def test_an_alarm_that_no_layer_carries_is_said_to_be_the_whole_shafts():
    statuses, summary = first_answer(bottom=(14, 6), whole=(16.1, 12))
    assert statuses == ["warning", "ok", "alarm"]
    assert summary.endswith(f"lower than in the baseline{FOR_THE_WHOLE}.")
    assert "l'allarme riguarda il fusto" in known_languages()["it"].retell(summary)


def test_an_early_loss_that_is_not_sure_stays_a_warning():
    statuses, summary = first_answer(bottom=(14, 14), whole=(8, 8))
    assert statuses == ["warning", "ok", "warning"]
    assert FOR_THE_WHOLE not in summary


def test_a_tower_that_buckles_is_told_in_which_direction():
    with pytest.raises(InputError, match=r"buckles along y .* width_y_m"):
        CrackingBeam(load_tower(EXAMPLES / "wall.toml"), "y")


@pytest.mark.parametrize(
    ("are_fixed", "told"),
    [
        ([False], "They do not fix its only modulus."),
        ([True], "They fix its only modulus."),
        ([True, False], "They fix 1 of its 2 moduli."),
    ],
)
def test_one_modulus_is_not_counted_as_several(are_fixed, told):
    match = Match(number=1, frequency_hz=1.2, error_pct=0.1, mac=0.99)
    pair = Pair(measured_hz=1.2, before=match, after=match, is_used=True)
    zones = [UpdatedZone.model_construct(is_identifiable=own) for own in are_fixed]
    assert updating._summary(zones, [pair], True).endswith(told)


@pytest.mark.parametrize("noun", ["bricks", "elements"])
def test_notes_on_a_mesh_are_translated_as_the_release_stored_them_too(noun):
    note = f"the {noun} hold 96 % of its bodies' volume"
    assert known_languages()["it"].retell(note).startswith("gli elementi contengono il 96 %")
