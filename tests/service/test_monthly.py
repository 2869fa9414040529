"""The monthly report."""

from datetime import UTC, date, datetime

import pytest

from acquisition.status import Gap, Status
from service.store import months, reports
from tests.support.audit import english_in
from tests.support.processes import towerwatch
from tests.support.receivers import mail_server
from tests.support.service import Post, dated
from tests.support.shear_tower import ShearTower

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
JUNE = date(2025, 6, 1)


def on(day, hour=0, month=6):
    return datetime(2025, month, day, hour, tzinfo=UTC)


async def recorded(service, gaps=(), registered=None, first=None, last="now()"):
    registered = registered or on(1, month=1)
    new = [Gap(start_time=start, end_time=end, reason="cut") for start, end in gaps]
    async with service.database.begin() as connection:
        await reports.add_status(connection, "shear", Status(source="ni"), new)
    await service.execute(f"UPDATE towers SET created_at = '{registered}'")
    await service.execute(
        f"UPDATE daemons SET first_sample_at = '{first or registered}', reported_at = '{last}'"
    )


@pytest.mark.parametrize(
    ("history", "share", "interruptions"),
    [
        ({}, 1, 0),
        ({"gaps": [(on(30, month=5), on(2)), (on(10), on(12)), (on(11), on(13))]}, 26 / 30, 2),
        ({"gaps": [(on(28), None)]}, 27 / 30, 1),
        ({"last": on(16)}, 1 / 2, 1),
        ({"registered": on(11), "first": on(16)}, 15 / 20, 1),
        ({"first": on(1, month=8)}, 0, 1),
    ],
)
async def test_uptime_counts_gaps_silence_and_a_late_start(service, history, share, interruptions):
    await recorded(service, **history)
    async with service.database.begin() as connection:
        found = (await months.uptimes(connection, JUNE, datetime.now(UTC)))["shear"]
    assert (found.share, found.interruptions) == (pytest.approx(share), interruptions)


@pytest.mark.slow
async def test_it_is_mailed_once_for_each_month_and_leads_with_the_action(service):
    post = Post(service, await service.client("admin"))
    await recorded(service, [(on(10), on(10, 6))])
    await service.shake(dated(SHEAR.record(2), on(31, 23, month=5)))
    await service.shake(dated(SHEAR.record(1, becoming=SHEAR.slowed(0, 20)), on(20)))
    with mail_server() as (url, mails):
        for language in ("en", "el"):
            await post.to(f"{url}&format=text", wants_monthly_report=True, language=language)
        await post.to(url)
        await post.send()
        assert mails == [], "the first comes when this month has ended"
        await service.execute("UPDATE destinations SET created_at = '2025-06-15'")
        for now in (on(30), on(1, month=7), on(2, month=7)):
            async with service.database.begin() as connection:
                await months.queue_reports(connection, now)
        await service.execute("UPDATE destinations SET created_at = now()")
        await post.send()
    english, greek = sorted(mails, key=lambda mail: mail["Subject"])
    assert english["Subject"] == "Monthly report for June 2025 (towers with open concerns: 1)"
    text = english.get_body(("plain",)).get_content()
    assert text.startswith("Shear tower: Close the tower")
    for part in ("99.1 % of the time", "Trend: Learning", "Earthquakes: 1.", "g; alarm", "lifted"):
        assert part in text
    assert english_in(greek.get_body(("plain",)).get_content(), "Shear tower") == []
    asked = {"name": "a", "url": "http://127.0.0.1:1", "wants_monthly_report": True}
    assert "e-mail only" in (await post.admin.post("/destinations", json=asked)).text


async def test_the_command_prints_any_month(service, database_url, monkeypatch):
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    printed = towerwatch("monthly-report", "2025-06", "--language", "it").stdout
    assert printed.startswith("Rapporto mensile: giugno 2025\n\nPer ora non serve")
    refused = towerwatch("monthly-report", "--tower", "other")
    assert (refused.returncode, "no tower 'other'" in refused.stderr) == (2, True)
