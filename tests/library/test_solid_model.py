import math
from pathlib import Path

import meshio
import numpy as np
import pytest
import skfem
import trimesh
from scipy.optimize import brentq
from skfem.io.meshio import to_meshio
from skfem.models.elasticity import lame_parameters, linear_elasticity

from benchmarks.updating import SHAFT, beam_hz, channel, prism
from tests.support.shear_tower import ground_motion
from towerwatch import InputError, Record, assess, load_tower, model_modes
from towerwatch.solid.assembly import system_of
from towerwatch.tower import parse_tower
from towerwatch.tower.solid import ModelSettings

EXAMPLES = Path(__file__).parents[2] / "examples"
MATERIAL = "young_modulus_pa = 2.5e9\ndensity_kg_m3 = 2000\n"
BARE = 'id = "t"\nname = "T"\n' + channel("x", "x", 20)
MASS_KG, BENDING = 48_000, 2.5e9 * 0.1


def modes_of(tower, count=4):
    return model_modes(tower, count).result


def hz(found):
    return np.array([mode.frequency_hz for mode in found.modes])


def meshed(folder, name, more=""):
    return parse_tower(f'{BARE}[model]\nmesh = "{name}"\n{MATERIAL}{more}', folder)


def test_a_slender_cantilever_converges_on_beam_theory():
    errors = [
        hz(modes_of(prism(size), 2)) / [beam_hz(1)[0], beam_hz(1.2)[0]] - 1 for size in (2, 1, 0.5)
    ]
    assert np.abs(errors).max() < 0.01
    assert (np.diff(errors, axis=0) < 0).all()


def test_its_masses_heights_torsion_and_stretching_are_the_textbooks():
    found = modes_of(prism(0.5), 12)
    first, by_direction = found.modes[0], {m.direction: m for m in reversed(found.modes)}
    assert [mode.direction for mode in found.modes[:4]] == ["x", "y", "x", "y"]
    assert found.mass_kg == pytest.approx(MASS_KG)
    assert (first.effective_mass_kg["x"] / MASS_KG, first.effective_height_m) == pytest.approx(
        (0.613, 14.53), rel=0.005
    )
    assert (first.shape[0], first.profile[20]) == pytest.approx((1, 0.3395), abs=0.003)
    twist = math.sqrt(1e9 * 0.166 * 1.2 / (2000 * 1.2 * 2.44 / 12)) / 80
    assert by_direction["torsion"].frequency_hz == pytest.approx(twist, rel=0.01)
    assert by_direction["z"].frequency_hz == pytest.approx(math.sqrt(2.5e9 / 2000) / 80, rel=0.005)


@pytest.mark.slow
def test_sciri_is_near_its_papers_frequency():
    found = modes_of(load_tower(EXAMPLES / "sciri.toml"), 3)
    assert hz(found)[0] == pytest.approx(1.20, rel=0.04)
    assert [mode.direction for mode in found.modes] == ["x", "y", "torsion"]


def test_the_stiffness_is_that_of_scikit_fems_own_elasticity():
    system = system_of(prism(10))
    nodes = system.geometry.nodes
    basis = skfem.Basis(nodes.mesh, skfem.ElementVector(nodes.element), intorder=4)
    theirs = linear_elasticity(*lame_parameters(2.5e9, 0.25)).assemble(basis)
    order = np.arange(basis.N).reshape(-1, 3).T.ravel()[system.geometry.is_free]
    assert abs(theirs[order][:, order] - system.stiffness()).max() < 1e-9 * theirs.max()


def test_a_mass_on_top_and_a_sprung_base_have_their_closed_forms():
    def with_tip(b):
        return (
            1
            + math.cos(b) * math.cosh(b)
            + 0.5 * b * (math.cos(b) * math.sinh(b) - math.sin(b) * math.cosh(b))
        )

    loaded = modes_of(prism(1, "masses = [{ height_m = 20, mass_kg = 24000 }]"), 1)
    assert hz(loaded)[0] == pytest.approx(
        beam_hz(1)[0] * brentq(with_tip, 0.5, 1.9) ** 2 / 3.516, rel=0.005
    )
    rocking_hz = math.sqrt(1e7 * 0.1 / (MASS_KG * 400 / 3)) / (2 * math.pi)
    sprung = modes_of(prism(1, "base_springs = { vertical_n_m3 = 1e7 }"), 1)
    assert hz(sprung)[0] == pytest.approx((rocking_hz**-2 + beam_hz(1)[0] ** -2) ** -0.5, rel=0.005)


def test_neighbours_shorten_it_and_soft_ones_less():
    held, soft = (
        hz(modes_of(prism(0.5, f'restraints = [{{ side = "x", top_m = 8{more} }}]'), 1))[0]
        for more in ("", ", stiffness_n_m3 = 1e5")
    )
    assert held == pytest.approx(beam_hz(1)[0] * (20 / 12) ** 2, rel=0.02)
    assert 1.02 * beam_hz(1)[0] < soft < 0.9 * held


def test_openings_floors_and_zones_have_their_masses_and_an_offset_sensor_sees_torsion():
    text = (
        SHAFT.format(12, 4, 4, 1)
        + channel("mid", "x", 12)
        + channel("wall", "x", 12, x_m=0, y_m=1.5)
    )
    text += channel("air", "x", 12, x_m=0, y_m=-0.3) + channel("far", "x", 12, x_m=30)
    text += """[model]
element_m = 1.5
openings = [{ side = "y", bottom_m = 0, top_m = 3, width_m = 1 },
            { side = "-x", bottom_m = 8, top_m = 9, width_m = 1 }]
floors = [{ height_m = 6, thickness_m = 0.5, young_modulus_pa = 1e9, density_kg_m3 = 500 }]
zones = [{ name = "east", bottom_m = 5, x_m = [1, 2], density_kg_m3 = 1000 }]
"""
    found = modes_of(parse_tower(text))
    masses = {zone.name: zone.mass_kg for zone in found.zones}
    assert masses == pytest.approx(
        {"segment 1": 2000 * (144 - 7 - 28), "floor 1": 1000, "east": 28_000}
    )
    middle, wall, air = next(mode for mode in found.modes if mode.direction == "torsion").shape
    assert (air - middle) / (wall - middle) == pytest.approx(-0.2, rel=0.1)
    assert found.notes == ["sensor far is left out: (30.00, 0.00) m lies outside the model's plan"]


def test_a_square_towers_twin_modes_lie_along_its_axes():
    first, second = modes_of(
        parse_tower(SHAFT.format(20, 4, 4, 1) + channel("x", "x", 20) + "[model]\nelement_m = 2"), 2
    ).modes
    assert (first.shape[0], second.shape[0]) == pytest.approx((1, 0), abs=0.02)


@pytest.mark.parametrize(("name", "unit", "scale"), [("p.stl", "m", 1), ("p.obj", "mm", 1000)])
def test_a_surface_is_filled_like_the_same_segments(tmp_path, name, unit, scale):
    trimesh.creation.box(bounds=scale * np.array([[3, 3, 0], [4, 4.2, 20]])).export(tmp_path / name)
    found = modes_of(meshed(tmp_path, name, f'unit = "{unit}"\nelement_m = 1'))
    assert hz(found) == pytest.approx(hz(modes_of(prism(1))), rel=0.003)


@pytest.mark.slow
def test_a_round_tower_comes_near_its_beam(tmp_path):
    tube = trimesh.creation.annulus(0.5, 1, 30, sections=48).apply_translation([0, 0, 15])
    tube.export(tmp_path / "round.stl")
    found = modes_of(meshed(tmp_path, "round.stl", "element_m = 0.35"), 2)
    assert hz(found) == pytest.approx(
        [3.516 / 2 / np.pi / 900 * math.sqrt(1.25e6 * 1.25 / 4)] * 2, rel=0.03
    )
    assert found.mass_kg == pytest.approx(2000 * tube.volume, rel=0.02)
    assert "steps" in found.notes[0]


@pytest.mark.parametrize(
    ("kind", "name"), [(skfem.MeshTet, "v.vtu"), (skfem.MeshHex, "v.inp"), (skfem.MeshTet, "v.msh")]
)
def test_a_volume_mesh_does_not_lock_and_brings_its_groups(tmp_path, kind, name):
    mesh = to_meshio(kind.init_tensor(np.array([0, 1]), np.array([0, 1.2]), np.linspace(0, 20, 21)))
    is_low = mesh.points[mesh.cells[0].data, 2].mean(axis=1) < 5
    groups = {
        "v.vtu": {"cell_data": {"zone": [7 * is_low]}},
        "v.inp": {"cell_sets": {"7": [np.flatnonzero(is_low)]}},
        "v.msh": {
            "cell_data": {"gmsh:physical": [1 + 6 * is_low], "gmsh:geometrical": [1 * is_low]}
        },
    }[name]
    meshio.Mesh(mesh.points, mesh.cells, **groups).write(
        tmp_path / name, "gmsh22" if name == "v.msh" else None
    )
    found = modes_of(meshed(tmp_path, name, 'zones = [{ name = "7" }]'), 2)
    assert hz(found) == pytest.approx([beam_hz(1)[0], beam_hz(1.2)[0]], rel=0.01)
    assert [zone.mass_kg for zone in found.zones] == pytest.approx([36_000, 12_000])
    assert abs(found.modes[0].shape[0]) == pytest.approx(1, abs=0.01)


def test_a_bad_mesh_is_refused_before_any_matrix_is_made(tmp_path, monkeypatch):
    box = trimesh.creation.box(bounds=[[0, 0, 0], [4, 4, 20]])
    box.export(tmp_path / "good.stl")
    trimesh.Trimesh(box.vertices, box.faces[1:]).subdivide().export(tmp_path / "open.stl")
    box.copy().apply_scale(1000).export(tmp_path / "mm.stl")
    trimesh.creation.box(bounds=[[0, 0, 0], [4, 20, 4]]).export(tmp_path / "lying.stl")
    (box + box.copy().apply_translation([9, 0, 5])).export(tmp_path / "afloat.stl")
    box.copy().apply_translation([0, 0, 250]).export(tmp_path / "above_sea.stl")
    halves = [trimesh.creation.box(bounds=[[x, 0, x], [x + 2, 4, 20]]) for x in (0, 2)]
    (halves[0] + halves[1]).export(tmp_path / "stepped.stl")
    (top := trimesh.creation.box(bounds=[[1, 1, 19], [3, 3, 30]])).invert()
    (box + top).export(tmp_path / "turned.stl")
    for name in ("junk.stl", "junk.msh"):
        (tmp_path / name).write_text("nothing")
    monkeypatch.delattr(skfem, "Basis")
    for name, more, cause in [
        ("open.stl", "", "is open along 6 edges"),
        ("mm.stl", "", "millimetres"),
        ("good.stl", "element_m = 0.01", "too fine.*element_m"),
        ("lying.stl", "", "z points up"),
        ("afloat.stl", "", "not joined"),
        ("stepped.stl", "", "uneven, from 0 to 2 m.*ground_m"),
        ("above_sea.stl", "", "from 250 to 270 m, and the tower's base is at 0 m"),
        ("turned.stl", "", "inside out"),
        ("junk.stl", "", "no surface"),
        ("junk.msh", "", "can be read"),
        ("good.stl", 'zones = [{ name = "spire" }]', "holds no element"),
    ]:
        with pytest.raises(InputError, match=cause):
            model_modes(meshed(tmp_path, name, more))


@pytest.mark.parametrize(("step_m", "more"), [(0.05, ""), (0.3, "ground_m = 0.3")])
def test_an_uneven_underside_is_held_all_over(tmp_path, step_m, more):
    lower = trimesh.creation.box(bounds=[[0, 0, -step_m], [0.4, 1.2, 20]])
    (lower + trimesh.creation.box(bounds=[[0.4, 0, 0], [1, 1.2, 20]])).export(tmp_path / "s.stl")
    found = modes_of(meshed(tmp_path, "s.stl", f"element_m = 1\n{more}"), 1)
    assert hz(found)[0] == pytest.approx(beam_hz(1)[0], rel=0.02)


def test_the_shape_for_a_3d_view_is_the_prisms_surface_and_sways_like_it():
    shape = model_modes(prism(2), 2).shape()
    surface = trimesh.Trimesh(shape.points_m, shape.triangles, process=False)
    assert surface.is_watertight
    assert surface.area == pytest.approx(2 * (1.2 + 20 * 1 + 20 * 1.2))
    halfway = np.array(shape.modes[0].motion)[surface.vertices[:, 2] == 10]
    assert halfway[:, 0] == pytest.approx(0.3395, abs=0.005)  # Euler and Bernoulli's first mode


def test_the_vtk_file_holds_each_mode(tmp_path):
    model_modes(prism(2), 2).write_vtk(tmp_path / "modes.vtu")
    mesh = meshio.read(tmp_path / "modes.vtu")
    first, _ = mesh.point_data.values()
    assert first[mesh.points[:, 2] == 20, 0] == pytest.approx(1, abs=0.01)
    assert not first[mesh.points[:, 2] == 0].any()


def test_rocking_is_amplified_by_the_solid_models_mode_where_the_file_has_one():
    tower = load_tower(EXAMPLES / "lendinara.toml")
    tower = tower.model_copy(
        update={"first_mode": tower.first_mode.model_copy(update={"frequency_hz": None})}
    )
    held = ModelSettings(element_m=3, restraints=[{"side": "y", "top_m": 8.55}])
    solid, record = (
        tower.model_copy(update={"model": held}),
        Record([ground_motion(1, 2)], 100, ["g"]),
    )
    by_beam, by_solid = (assess(record, own).mechanisms[0].input for own in (tower, solid))
    assert "from the segments" in by_beam
    assert any(
        f"({own:.2f} Hz, from the solid model)" in by_solid for own in hz(modes_of(solid, 6))
    )
