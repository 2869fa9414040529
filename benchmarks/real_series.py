"""The control chart on a real table of frequencies, with drops put into it.

`python -m benchmarks.real_series TABLE [TRAINING_DAYS [DROP_PCT]]`. No damage is assumed in it.
"""

import sys

import numpy as np

from benchmarks.seasons import changed
from towerwatch.formats import load_logbook
from towerwatch.trends.chart import chart, learn_normal
from towerwatch.trends.drift import drifts
from towerwatch.trends.series import Series

WEEK_H = 168


def frequencies_in(table):
    book = load_logbook(table)
    return Series(book.hours, {k: own for k, own in book.columns.items() if k.endswith("_hz")}, {})


def delays_h(series, normal, trained_h, drop_pct, dates):
    """Until a drop in the first frequency is flagged, for evenly spread dates.

    A date is left out if the table lacks that frequency on most days of the week after it.
    """
    first, found = [next(iter(series.frequencies_hz))], []
    known = np.unique(series.hours[~np.isnan(series.frequencies_hz[first[0]])] // 24) * 24
    days_h = known[known > trained_h]
    days_h = days_h[np.searchsorted(days_h, days_h + WEEK_H) - np.arange(len(days_h)) > 3]
    for onset_h in days_h[np.linspace(0, len(days_h) - 1, dates).round().astype(int)]:
        near = series.keeping(abs(series.hours - onset_h) < 4 * WEEK_H)
        flagged = drifts(chart(changed(near, onset_h, -drop_pct, first), normal), since_h=onset_h)
        found.append(next((d.start_h for d in flagged if d.is_drop), np.inf) - onset_h)
    return np.array(found)


def main(table, training_days=365, drop_pct=1.3):
    series, trained_h = frequencies_in(table), 24 * float(training_days)
    normal = learn_normal(series.keeping(series.hours <= trained_h))
    charted = chart(series, normal)
    false = sum(drift.is_drop for drift in drifts(charted, since_h=trained_h))
    print(f"{false} false drops, {100 * charted.judged_share(trained_h):.0f} % of the time judged")
    claimed_pct = normal.limits[next(iter(series.frequencies_hz))].drop_pct
    for title, pct in (("The step that it claims", claimed_pct), ("A step", float(drop_pct))):
        found = delays_h(series, normal, trained_h, pct, 100)
        print(
            f"{title}, {pct:.2f} %: found within a week on {np.sum(found <= WEEK_H)} of 100 dates, "
            f"half of them in {np.median(found):.0f} h"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
