import numpy as np
import pytest
from scipy import linalg, sparse
from scipy.io import mmwrite

from benchmarks.updating import SHAFT, as_measured, channel, five_zones, true_moduli, truth
from towerwatch import InputError, model_modes, update_model
from towerwatch.modal.result import Mode, Modes
from towerwatch.solid.pairing import Measured
from towerwatch.tower import parse_tower

STOREYS = 30


@pytest.mark.slow
def test_five_zones_are_recovered_from_a_finer_meshs_modes():
    found = update_model(parse_tower(five_zones(1.0)), as_measured(truth(12, 0.65), 12)).result
    assert (found.fits, len(found.pairs), found.reduction_error_pct < 0.05) == (True, 10, True)
    assert max(abs(pair.after.error_pct) for pair in found.pairs) < 1
    assert found.error_after < found.convergence[-1] * 1.2 < found.error_before
    errors = 100 * np.abs(np.array([zone.after_pa for zone in found.zones]) / true_moduli(12) - 1)
    is_called = np.array([zone.is_identifiable for zone in found.zones])
    assert is_called.any()
    assert errors[is_called].max() < 10
    assert (errors < 2.5 * np.array([zone.sigma_pct for zone in found.zones])).all()


def springs(storeys):
    """Of a chain of masses, whose first row is the ground."""
    stretch = (np.eye(STOREYS + 1, k=1) - np.eye(STOREYS + 1))[storeys]
    stretch[:, 0] = 0
    return 4e8 * stretch.T @ stretch


def measured_chain(zones, factors, count=5):
    stiffness = sum(factor * springs(own) for factor, own in zip(factors, zones, strict=True))
    squares, shapes = linalg.eigh(stiffness[1:, 1:] / 2e4)
    blank = {
        "frequency_sigma_hz": 0,
        "damping_pct": 1,
        "damping_sigma_pct": 0,
        "shape_sigma": [],
        "support": 1,
    }
    modes = [
        Mode(
            frequency_hz=square**0.5 / 2 / np.pi,
            shape=list(shape[4::5] * [1, 1, 1, 1, 1, -1]),
            **blank,
        )
        for square, shape in zip(squares[:count], shapes.T, strict=False)
    ]
    return Modes(channels=[f"s{n}" for n in range(1, 7)], modes=modes, auto_mac=[])


def chain(folder, zones, more=""):
    text = 'id = "t"\nname = "T"\n' + "".join(channel(f"s{n}", "x", n) for n in range(1, 7))
    text += "[model]\nsensor_rows = { s1 = 6, s2 = 11, s3 = 16, s4 = 21, s5 = 26, s6 = -31 }\n"
    mmwrite(folder / "m.mtx", 2e4 * sparse.eye(STOREYS + 1))
    for number, storeys in enumerate(zones):
        mmwrite(
            folder / f"k{number}.mtx", sparse.coo_matrix(springs(storeys)), symmetry="symmetric"
        )
        text += f'[[model.zones]]\nname = "z{number}"\nstiffness = "k{number}.mtx"\n'
        text += f"young_modulus_pa = 2e9\n{more}\n"
    return parse_tower(text + '[[model.zones]]\nname = "all"\nmass = "m.mtx"', folder)


THIRDS = [slice(0, 10), slice(10, 20), slice(20, 30)]


@pytest.mark.slow
def test_a_model_from_matrices_is_solved_and_updated(tmp_path):
    tower, plain = chain(tmp_path, THIRDS), 141.42 / np.pi * np.sin(np.pi / 122)
    assert model_modes(tower, 2).result.modes[0].frequency_hz == pytest.approx(plain, rel=1e-4)
    found = update_model(tower, measured_chain(THIRDS, [0.4, 1.7, 0.9], 10)).result
    assert [zone.after_pa for zone in found.zones] == pytest.approx(
        [0.8e9, 3.4e9, 1.8e9], rel=0.005
    )
    assert all(zone.is_identifiable for zone in found.zones)
    assert [pair.after.number for pair in found.pairs] == [*range(1, 11)]


def test_zones_that_act_alike_are_named_as_such(tmp_path):
    zones = [slice(0, 16, 2), slice(1, 16, 2), slice(16, 30)]
    found = update_model(chain(tmp_path, zones), measured_chain(zones, [0.6, 1.2, 1.5], 3)).result
    assert [zone.confounded_with for zone in found.zones] == [["z1"], ["z0"], []]
    assert [zone.is_identifiable for zone in found.zones] == [False, False, True]


@pytest.mark.slow
def test_a_false_mode_is_set_aside_and_tight_bounds_do_not_pass_for_a_fit(tmp_path):
    measured = measured_chain(THIRDS, [0.4, 1.7, 0.9])
    false = measured.modes[0].model_copy(
        update={"frequency_hz": 2.0, "shape": [1, -1, 1, -1, 1, 1]}
    )
    with_false = measured.model_copy(update={"modes": [*measured.modes, false]})
    found = update_model(chain(tmp_path, THIRDS), with_false).result
    assert [pair.measured_hz for pair in found.pairs if not pair.is_used] == [2.0]
    assert found.zones[0].after_pa == pytest.approx(0.8e9, rel=0.005)
    bound = update_model(chain(tmp_path, THIRDS, "bounds_pa = [1.8e9, 2.2e9]"), measured).result
    assert not bound.fits
    assert not any(zone.is_identifiable for zone in bound.zones)


def test_the_error_is_the_papers_and_pairs_go_by_shape():
    measured = Measured(np.array([1.0, 1.05]), np.zeros(2), np.array([[1.0, 0], [0, 1]]))
    pairing = measured.paired_with(np.array([0.99, 1.1, 5]), np.array([[0, 1], [3, 1], [1, 0.0]]))
    assert pairing.numbers.tolist() == [1, 0]
    assert pairing.error == pytest.approx(np.log(1 + 0.1 + 0.1) + np.log(1 + 0.06 / 1.05))


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (np.triu(springs(THIRDS[0])), "not symmetric"),
        (np.eye(5), "number all zones alike"),
        (np.ones((31, 2)), "square"),
        (np.diag([0, 0] + [1e-20] * 29), "not held"),
    ],
)
def test_matrices_that_make_no_model_are_refused(tmp_path, matrix, cause):
    tower = chain(tmp_path, THIRDS)
    mmwrite(tmp_path / "bad.mtx", sparse.coo_matrix(matrix))
    tower.model.contents["k0.mtx"] = (tmp_path / "bad.mtx").read_bytes()
    with pytest.raises(InputError, match=cause):
        model_modes(tower)


def written(matrix, symmetry="general", number="{:.8E}".format):
    own = sparse.coo_matrix(matrix)
    lines = [f"%%MatrixMarket matrix coordinate real {symmetry}", "% a comment, 1.5.2"]
    lines += [f"{own.shape[0]} {own.shape[1]} {own.nnz}"]
    lines += [f"{i + 1} {j + 1} {number(v)}" for i, j, v in zip(*sparse.find(own), strict=True)]
    return "\n".join(lines).encode()


def test_matrices_are_read_as_other_programs_write_them(tmp_path):
    tower, stiffness = chain(tmp_path, THIRDS), springs(THIRDS[0])

    def first_hz(**contents):
        tower.model.contents.update({f"{name}.mtx": own for name, own in contents.items()})
        return model_modes(tower).result.modes[0].frequency_hz

    plain = pytest.approx(141.42 / np.pi * np.sin(np.pi / 122), rel=1e-4)
    assert first_hz(k0=written(stiffness, number=lambda v: f"{v:+E}".replace("E", "D"))) == plain
    assert first_hz(k0=written(stiffness, "symmetric")) == plain
    assert first_hz(k0=written(np.triu(stiffness), "symmetric")) == plain
    assert first_hz(k0=written(stiffness + np.diag([1] + [0] * STOREYS))) == plain
    at_the_top = written(np.diag([0] * STOREYS + [2e4]))
    assert first_hz(m=at_the_top) == pytest.approx(np.sqrt(4e8 / STOREYS / 2e4) / 2 / np.pi)
    for spoilt in (at_the_top.replace(b"2.0", b"2,0"), at_the_top.replace(b"E+", b"+")):
        with pytest.raises(InputError, match="line 4"):
            first_hz(m=spoilt)


def test_a_mode_that_could_be_another_fixes_no_modulus(tmp_path):
    tower, whole = chain(tmp_path, [slice(0, 30)]), measured_chain([slice(0, 30)], [1.1])
    third = whole.modes[2].model_copy(update={"shape": [1.0]})
    found = update_model(tower, Modes(channels=["s6"], modes=[third], auto_mac=[])).result
    assert found.zones[0].after_pa == pytest.approx(2.2e9, rel=0.005)
    assert found.zones[0].reason.endswith("GPa fits the modes as well")


@pytest.mark.slow
def test_a_square_towers_modes_fit_at_any_angle():
    sensors = "".join(channel(f"{d}a{h}", d, h) for d in "xy" for h in (10, 20))
    tower = parse_tower(SHAFT.format(20, 4, 4, 1) + sensors + "[model]\nelement_m = 4")
    measured = as_measured(model_modes(tower, 2).result, 0, 0, 0)
    x, y = (np.array(mode.shape) for mode in measured.modes)
    turned = [measured.modes[0].model_copy(update={"shape": list(s)}) for s in (x + y, x - y)]
    found = update_model(tower, measured.model_copy(update={"modes": turned})).result
    assert min(pair.after.mac for pair in found.pairs) > 0.999
    assert (found.fits, found.zones[0].after_pa) == (True, pytest.approx(2.5e9, rel=0.005))


def test_modes_of_other_sensors_are_refused(tmp_path):
    measured = measured_chain(THIRDS, [1, 1, 1]).model_copy(update={"channels": list("abcdef")})
    with pytest.raises(InputError, match="--tower"):
        update_model(chain(tmp_path, THIRDS), measured)
