"""A tower file against physics, and against the tower's records."""

import tomllib

import numpy as np
import pytest

from benchmarks import typos
from tests.support.shear_tower import ShearTower, edited
from towerwatch import InputError, Record, Tower, analyze, learn_baseline
from towerwatch.tower import parse_tower
from towerwatch.verdict.history import History
from towerwatch.verdict.standing import standing
from towerwatch.verdict.weighing import weigh_waves

SHEAR = ShearTower()
RECORD = SHEAR.record(1)
SEGMENT = {"bottom_m": 0, "top_m": 36, "width_x_m": 7, "width_y_m": 7, "wall_m": 1.5}
SEGMENT |= {"density_kg_m3": 2000, "young_modulus_pa": 3e9}


def described(text=None, **changes):
    lines = (f"{key} = {value}" for key, value in (SEGMENT | changes).items())
    return "\n".join([text or SHEAR.toml(), "[[segments]]", *lines])


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (described(density_kg_m3=2.2), "density_kg_m3.*in t/m3, and means 2200"),
        (described(density_kg_m3=18), r"segments\[1\].density_kg_m3.*in kN/m3"),
        (described(density_kg_m3=18_000), "density_kg_m3.*in N/m3"),
        (described(young_modulus_pa=3), "young_modulus_pa.*in GPa"),
        (described(young_modulus_pa=3000), r"young_modulus_pa.*in MPa, and means 3e\+09 Pa"),
        (described(young_modulus_pa=1.2e7), "young_modulus_pa.*in kPa"),
        (described(young_modulus_pa=3e11), "young_modulus_pa: no building material"),
        (described(wall_m=150), "wall_m.*half the width.*in cm"),
        (described(wall_m=1500), "wall_m.*in mm, and means 1.5 m"),
        (described(width_x_m=700), "width_x_m.*in cm"),
        (described(SHEAR.toml().replace("36.0", "360")), r"\('A3'\).height_m.*a zero too many"),
        (described(SHEAR.toml().replace("36.0", "118")), "height_m.*in feet"),
        (described(SHEAR.toml().replace("36.0", "3600")), "height_m.*in cm"),
    ],
    ids=lambda value: value[-30:],
)
def test_what_no_tower_has_is_refused_with_its_key_and_the_unit_that_was_meant(text, told):
    with pytest.raises(InputError, match=told):
        parse_tower(text)


@pytest.mark.parametrize(
    "changes",
    [
        {"density_kg_m3": 7850, "young_modulus_pa": 2.1e11, "wall_m": 0.012},
        {"density_kg_m3": 420, "young_modulus_pa": 1.1e10},
        {"density_kg_m3": 1600, "young_modulus_pa": 8e7},
        {"density_kg_m3": 250, "young_modulus_pa": 3e7, "wall_m": 3.5},
        {"top_m": 28},
    ],
    ids=["steel", "timber", "adobe", "a building as a solid", "belfry left out"],
)
def test_an_unusual_but_possible_tower_still_loads(changes):
    assert parse_tower(described(**changes)).segments


@pytest.mark.slow
def test_an_implausible_description_that_was_stored_opens_but_is_never_ok(baseline):
    tower = Tower.model_validate(tomllib.loads(described(density_kg_m3=18)))
    result = analyze(RECORD, tower, baseline).result
    assert result.status == "inconclusive"
    assert "segments[1].density_kg_m3" in result.summary
    (concern,) = standing(History(flaws=["segments[1].density_kg_m3: no"])).concerns
    assert (concern.kind, concern.lifted_by) == ("description", ["description"])


def scaled(record, *gains):
    return Record(record.data * np.array(gains)[:, None], 100, record.channels)


@pytest.mark.parametrize(
    ("text", "record", "kind"),
    [
        (SHEAR.toml(), Record(RECORD.data[::-1], 100, SHEAR.names), "upside_down"),
        (SHEAR.toml().replace("36.0", "360"), RECORD, "frequency"),
        (SHEAR.toml().replace("24.0", "240"), RECORD, "heights"),
        (described(young_modulus_pa=1e8), RECORD, "frequency"),
        (described(young_modulus_pa=9e10), RECORD, "frequency"),
        (SHEAR.toml() + "[first_mode]\nfrequency_hz = 16.7", RECORD, "frequency"),
        (SHEAR.toml(), scaled(RECORD, *[981] * 4), "unit"),
    ],
    ids=range(7),
)
def test_a_record_that_contradicts_the_tower_file_is_a_concern(text, record, kind):
    result = analyze(record, tower := parse_tower(text)).result
    assert (result.status, result.mismatches[0].kind) == ("inconclusive", kind)
    assert "description" in [finding.concern for finding in weigh_waves(result, tower)]


@pytest.mark.slow
def test_a_fair_guess_or_a_stated_frequency_is_no_contradiction():
    stated = described(young_modulus_pa=1e8) + "\n[first_mode]\nfrequency_hz = 1.6"
    for text in (described(), described(young_modulus_pa=1e9), stated):
        assert analyze(RECORD, parse_tower(text)).result.mismatches == []


def test_a_vertical_sensor_shows_the_unit_by_what_it_reads_of_gravity():
    tower = parse_tower(SHEAR.toml() + '[[channels]]\nname = "V"\ndirection = "z"\nheight_m = 0')
    record = Record([*RECORD.data, 1 + RECORD.data[0][::-1]], 100, [*SHEAR.names, "V"])
    assert "its unit is probably g" in analyze(record, tower).result.summary


@pytest.mark.parametrize("row", range(4))
@pytest.mark.parametrize("gain", [0.01, 0.4, 9.81])
def test_a_gain_out_of_line_is_named_and_neither_fakes_damage_nor_hides_it(judge, row, gain):
    def misscale(data):
        data[row] *= gain

    sound, damaged = (
        judge(edited(own.record(1), misscale)) for own in (SHEAR, SHEAR.slowed(1, 10))
    )
    assert [(fault.channel, fault.fault) for fault in sound.quality] == [(f"A{row}", "gain")]
    assert (sound.status, damaged.status) == ("ok", "alarm")


def test_a_gain_that_the_baseline_was_learnt_with_is_still_named():
    wrong = [scaled(SHEAR.record(seed), 1, 10, 1, 1) for seed in (1, 2, 3)]
    result = analyze(wrong[0], SHEAR.tower(), learn_baseline(wrong[1:], SHEAR.tower())).result
    assert (result.status, result.quality[0].channel) == ("ok", "A1")


@pytest.mark.slow
@pytest.mark.parametrize("layer", range(3))
def test_no_number_wrong_by_a_power_of_ten_makes_a_loss_of_20_percent_ok(layer):
    lost = SHEAR.slowed(layer, 100 - 100 * 0.8**0.5)
    damaged = [lost.record(1, 0.01), lost.record(2), SHEAR.record(3, becoming=lost)]
    cases = [*typos.mistyped(tomllib.loads(SHEAR.toml()))]
    assert len(cases) == 30
    for places, factor, wrong in cases:
        assert "ok" not in typos.outcomes(wrong, [RECORD], damaged), (places, factor)
