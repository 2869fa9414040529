"""Rigid pieces that slide, rock and strike each other in three dimensions, in MuJoCo.

The ground stands still, and its acceleration is taken from gravity.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from towerwatch.collapse.pieces import Piece, Pile
from towerwatch.core.arrays import Floats
from towerwatch.core.extras import require_models
from towerwatch.core.units import STANDARD_GRAVITY_M_S2 as G

# Set by judgement; tests/library/test_frictional_tower.py checks them against closed forms.
STEP_S, STEPS_PER_LOOK, LOOKS_PER_CHECK = 0.002, 5, 10
LOOKS_HZ = 1 / (STEP_S * STEPS_PER_LOOK)
SETTLE_S, TAIL_S, LONGEST_TAIL_S = 4.0, 3.0, 30.0
STILL_LEANING = 0.3  # of the way to tipping: it may yet fall, so the run goes on
UPRIGHT = math.cos(math.radians(45) / 2)  # of its quaternion: turned further, it lies
# The pyramidal cone creeps, and harder contacts chatter.
_WORLD = """<mujoco>
  <option timestep="{step_s}" integrator="implicitfast" cone="elliptic" impratio="100"/>
  <default><geom friction="{friction} 0 0" solref="0.02 1" solimp="0.9 0.9 0.001"/></default>
  <asset>{meshes}</asset>
  <worldbody><geom type="plane" size="0 0 1" pos="0 0 {floor_m}"/>{bodies}</worldbody>
</mujoco>"""


@dataclass(frozen=True)
class TopPieceMotion:
    """Of the top piece, against its rest. Rows are at `LOOKS_HZ`, and columns are x and y."""

    top_m: Floats
    centre_m: Floats
    tilt_rad: Floats
    has_fallen: bool

    @property
    def peak_sway_m(self) -> float:
        return float(np.hypot(*self.top_m.T).max())


class Frictional:
    """One pile. Each run starts from its rest."""

    def __init__(self, pile: Pile, friction: float) -> None:
        require_models("a frictional tower", "mujoco")
        import mujoco

        self.pile, self._mujoco = pile, mujoco
        self._model = mujoco.MjModel.from_xml_string(_xml(pile, friction))
        self._data = mujoco.MjData(self._model)
        self._model.opt.gravity[:] = 0, 0, -G
        mujoco.mj_step(self._model, self._data, round(SETTLE_S / STEP_S))
        self._rest, self._feet = self._data.qpos.reshape(-1, 7).copy(), self._data.site_xpos.copy()
        self._free = [piece for piece in pile.pieces if piece.mass_kg]
        self.stands = np.abs(self._rest[:, :3] - [own.centre_m for own in self._free]).max() < (
            0.05 * pile.tips_m
        )

    def shake(self, along: Floats, rate_hz: float, across: Floats | None = None) -> TopPieceMotion:
        """The ground's acceleration along x and y. The run ends early if any piece falls."""
        model, data, step = self._model, self._data, self._mujoco.mj_step
        self._mujoco.mj_resetData(model, data)
        data.qpos[:] = self._rest.ravel()
        pulls = -np.array(
            [_by_look(own, rate_hz) for own in (along, 0 * along if across is None else across)]
        )
        shaken, gravity, pose = pulls.shape[1], model.opt.gravity, data.qpos
        pulls = np.pad(pulls, ((0, 0), (0, round(LONGEST_TAIL_S * LOOKS_HZ))))
        poses, has_fallen = np.empty((pulls.shape[1], len(pose))), not self.stands
        for look, pull in enumerate(pulls.T.tolist()):
            gravity[:2] = pull
            step(model, data, STEPS_PER_LOOK)
            poses[look] = pose
            if look % LOOKS_PER_CHECK == 0:
                has_fallen = has_fallen or self._has_fallen()
                if has_fallen or (look > shaken + TAIL_S * LOOKS_HZ and self._is_safe()):
                    break
        by_piece = np.vstack([self._rest.ravel(), poses[: look + 1]]).reshape(look + 2, -1, 7)
        tops = range(-self.pile.tops, 0)
        moved = (self._moved(self._free[n], by_piece[:, n], has_fallen=has_fallen) for n in tops)
        return max(moved, key=lambda own: own.peak_sway_m)

    def _shifts_m(self) -> Floats:
        return np.asarray(
            np.linalg.norm(self._data.qpos.reshape(-1, 7)[:, :3] - self._rest[:, :3], axis=1)
        )

    def _has_fallen(self) -> bool:
        slips_m = np.hypot(*(self._data.site_xpos - self._feet).T[:2])
        is_lying = np.abs(self._data.qpos[3::7]).min() < UPRIGHT
        return bool(
            is_lying
            or self._shifts_m().max() > self.pile.gone_m
            or slips_m.max() > self.pile.slips_m
        )

    def _is_safe(self) -> bool:
        is_still = np.abs(self._data.qvel).max() < 1e-3
        return bool(is_still or self._shifts_m().max() < STILL_LEANING * self.pile.tips_m)

    def _moved(self, piece: Piece, poses: Floats, *, has_fallen: bool) -> TopPieceMotion:
        from scipy.spatial.transform import Rotation

        turns, (x, y, z) = Rotation.from_quat(poses[:, 3:], scalar_first=True), piece.centre_m
        top_m = poses[:, :3] + turns.apply([-x, -y, self.pile.top_m - z])
        upright = turns.apply([0, 0, 1])
        tilt_rad = np.arctan2(upright[:, :2], upright[:, 2:])
        top, centre, tilt = (own[:, :2] - own[0, :2] for own in (top_m, poses, tilt_rad))
        return TopPieceMotion(top, centre, tilt, has_fallen)


def _by_look(samples: Floats, rate_hz: float) -> Floats:
    """The mean over each look, so that the ground's velocity is kept."""
    speeds = np.append(0, np.cumsum(samples[1:] + samples[:-1])) / (2 * rate_hz)
    times_s = np.arange(math.ceil((len(samples) - 1) / rate_hz * LOOKS_HZ) + 1) / LOOKS_HZ
    at_looks: Floats = np.interp(times_s, np.arange(len(samples)) / rate_hz, speeds)
    return np.diff(at_looks) * LOOKS_HZ


def _xml(pile: Pile, friction: float) -> str:
    """Masses count as shares of the whole, which keeps the solver's numbers near 1."""
    total_kg = sum(piece.mass_kg for piece in pile.pieces)
    meshes = (
        f'<mesh name="m{n}" vertex="{_spaced((own.hull_m - own.centre_m).ravel())}"/>'
        for n, own in enumerate(pile.pieces)
    )
    bodies = (_body(n, own, total_kg, pile) for n, own in enumerate(pile.pieces))
    return _WORLD.format(
        step_s=STEP_S,
        friction=friction,
        floor_m=pile.floor_m,
        meshes="".join(meshes),
        bodies="".join(bodies),
    )


def _body(number: int, piece: Piece, total_kg: float, pile: Pile) -> str:
    hull = f'<geom type="mesh" mesh="m{number}"/>'
    if not piece.mass_kg:
        return hull
    inertia = _spaced(np.divide(piece.inertia_kg_m2, total_kg))
    mass = f'<inertial pos="0 0 0" mass="{piece.mass_kg / total_kg}" fullinertia="{inertia}"/>'
    x_m, _, z_m = max(piece.hull_m - piece.centre_m, key=lambda corner: (-corner[2], corner[0]))
    # The edge that it rocks on, which moves only by sliding. What piers carry has none.
    is_carried = len(pile.pieces) > 2 and piece is pile.pieces[-1]
    foot = "" if is_carried else f'<site pos="{x_m} 0 {z_m}"/>'
    return f'<body pos="{_spaced(piece.centre_m)}"><freejoint/>{mass}{hull}{foot}</body>'


def _spaced(values: Iterable[float]) -> str:
    return " ".join(f"{value:.12g}" for value in values)
