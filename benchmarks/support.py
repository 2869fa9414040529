"""What benchmarks and tests share: the demo's tower with any script."""

import json
import re
import uuid
from datetime import UTC, datetime

import numpy as np

from acquisition.devices.simulated import SimulatedTower
from acquisition.event import Opening
from service.demo.towers import tower_text
from towerwatch import Record, Tower
from towerwatch.tower import parse_tower


def opening(tower, **changes):
    names, now = tuple(channel.name for channel in tower.channels), datetime.now(UTC)
    usual = {
        "id": uuid.uuid4().hex,
        "source": "ni",
        "rate_hz": 100,
        "start_time": now,
        "trigger_time": now,
    }
    return Opening(tower=tower, channels=names, units=(None,) * len(names), **usual | changes)


def demo_tower(**script):
    """The demo's tower without its weather, and with another script at full speed."""
    document = parse_tower(demo_toml("demo", "")).model_dump(exclude_unset=True)
    usual = {"seed": 1, "speed": 0, "duration_s": 1150, "damping_ratio": 0.04, "earthquakes": []}
    document["device"] |= usual | script
    return Tower.model_validate(document)


def demo_toml(tower_id, device):
    """The text of the demo's tower file, with these lines for its device."""
    text = tower_text().replace('"demo"', f'"{tower_id}"')
    text = text[: text.rindex("[[channels]]")]  # without its thermometer
    table = f'[device]\nkind = "simulated"\n{device}\n\n'
    return re.sub(r"(?s)\[device\].*?(?=\[\[segments)", lambda _: table, text)


def as_toml(tower):
    def inline(value):
        if isinstance(value, dict):
            return f"{{ {', '.join(f'{key} = {inline(item)}' for key, item in value.items())} }}"
        return (
            f"[{', '.join(map(inline, value))}]" if isinstance(value, list) else json.dumps(value)
        )

    document = tower.model_dump(mode="json", exclude_unset=True, exclude_none=True)
    return "".join(f"{key} = {inline(value)}\n" for key, value in document.items())


def simulated(tower):
    device = SimulatedTower(tower)
    data = np.hstack([block.data for block in device.blocks()])
    return Record(data, device.rate_hz, device.channels)


def shaken(seed, loss_pct=0.0, pga_g=None):
    """70 s of the demo tower's seven channels at 100 Hz."""
    damage = [{"bottom_m": 0, "top_m": 8.84, "loss_pct": loss_pct}] if loss_pct else []
    pga_g = pga_g or (0.2 if loss_pct else 0.02)
    quake = {"at_s": 10, "pga_g": pga_g, "strong_s": 20, "damage": damage}
    return simulated(demo_tower(seed=seed, duration_s=70, earthquakes=[quake]))
