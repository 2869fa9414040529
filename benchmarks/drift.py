"""False alerts and delays of the control chart, in simulated years of hourly results."""

import numpy as np

from benchmarks.seasons import YEAR_H, changed, hourly, watched_live
from towerwatch.trends.chart import chart, learn_normal
from towerwatch.trends.drift import drifts

TOWERS = 24
ONSETS_H = YEAR_H + np.arange(300, YEAR_H - 200, 700)


def after_a_year(seed, names, **noise):
    """False alerts in the second year, and the hours until each drop of 0.5 % is flagged."""
    series = hourly(seed, **noise)
    normal, delays_h = learn_normal(series.keeping(series.hours < YEAR_H)), []
    for onset_h in ONSETS_H:
        found = drifts(chart(changed(series, onset_h, -0.5, names), normal), since_h=onset_h)
        delays_h.append(next((d.start_h for d in found if d.is_drop), np.inf) - onset_h)
    return len(drifts(chart(series, normal), since_h=YEAR_H)), delays_h


def report(title, names=None, **noise):
    alerts, delays_h = zip(*(after_a_year(n, names, **noise) for n in range(TOWERS)), strict=True)
    print(
        f"{title}: {sum(alerts)} false alerts in {TOWERS} years, at most {max(alerts)} in one; "
        f"{np.sum(np.array(delays_h) <= 72)} of {np.size(delays_h)} drops flagged in three days, "
        f"half of them in {np.median(delays_h):.0f} h"
    )


if __name__ == "__main__":
    report("All modes drop")
    report("Only the first drops", ["f1_hz"])
    report("Twice the noise", noise_pct=0.3, wander_pct=0.08)
    report("No thermometer, only the first drops", ["f1_hz"], has_thermometer=False)
    early = [len(watched_live(hourly(seed, years=1), 120).drifts) for seed in range(6)]
    print(f"While still learning: {sum(early)} false alerts in {len(early)} first years")
