"""A tower file for the chassis of the fake NI server."""

from collections import Counter

from towerwatch import Tower


def wired(tower, server, **device):
    """The same tower on two chassis: accelerometers on 9234s, gauges on a 9237, and a Pt100."""
    document = tower.model_dump(exclude_unset=True)
    counts = Counter()
    for channel in document["channels"]:
        kind = channel.get("kind", "acceleration")
        number, counts[kind] = counts[kind], counts[kind] + 1
        channel["daq"] = {
            "acceleration": {
                "input": f"{('Low', 'High')[number // 2 % 2]}Mod1/ai{number % 2 + number // 4 * 2}",
                "sensitivity_mv_g": 2000,
            },
            "strain": {
                "input": f"LowMod2/ai{number}",
                "bridge": "quarter_i",
                "gauge_factor": 2.1,
                "resistance_ohm": 350,
                "excitation_v": 2.5,
            },
            "temperature": {"input": f"HighMod2/ai{number}", "sensor": "pt100"},
        }[kind]
    chassis = [{"name": "Low", "address": "low.test"}, {"name": "High", "address": "high.test"}]
    usual = {"kind": "ni", "server": server, "settle_s": 0, "chassis": chassis}
    return Tower.model_validate(document | {"device": usual | device})
