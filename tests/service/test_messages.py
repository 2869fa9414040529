"""From an alert to a real receiver."""

import asyncio
import html
import io
import json
import logging
import re
from functools import partial

import pytest
from standardwebhooks import WebhookVerificationError

from acquisition.shaking import Shaking
from benchmarks.support import opening
from service.health.schedule import update_alerts
from service.notify import webhook
from service.notify.sender import keep_sending
from service.store import alerts, outbox, recordings
from service.store.waveforms import pack
from tests.support.processes import api_client, eventually, running, towerwatch
from tests.support.receivers import Receiver, free_port, mail_server
from tests.support.service import Post
from tests.support.shear_tower import ShearTower
from towerwatch import write

pytestmark = pytest.mark.anyio
SHEAR = ShearTower()
DAMAGE = SHEAR.record(1, becoming=SHEAR.slowed(0, 20))
MARKUP = '<img src=x onerror="alert(1)"> & *Torre*'


@pytest.fixture
async def post(service, monkeypatch):
    monkeypatch.setattr(outbox, "FIRST_WAIT_S", 100)  # so that only the test makes a retry due
    return Post(service, await service.client("admin"))


@pytest.mark.slow
async def test_a_webhook_gets_each_step_of_an_alert_once_in_order_and_signed(
    post, api, monkeypatch
):
    monkeypatch.setenv("TOWERWATCH_PUBLIC_URL", "https://towers.example.org/")
    with Receiver() as receiver:
        secret = (await post.to(receiver.url))["secret"]
        event_id = await post.service.shake(DAMAGE)
        await api.post("/alerts/1/acknowledge")
        await api.post("/alerts/1/resolve", json={"note": "propped"})
        await post.send()
    raised, *_ = messages = receiver.verified(secret)
    assert [m["type"] for m in messages] == ["alert.raised", "alert.acknowledged", "alert.resolved"]
    assert raised["data"]["alert"] == (await api.get("/alerts/1")).json()
    assert raised["data"]["tower"]["status"] == "alarm"
    assert raised["data"]["link"] == f"https://towers.example.org/#/events/{event_id}"
    with pytest.raises(WebhookVerificationError):
        receiver.verified(webhook.new_secret())


async def test_an_alert_that_is_rolled_back_leaves_no_message(post):
    await post.to(Receiver().url)
    async with post.service.database.begin() as connection:
        await alerts.raise_new(connection, kind="disk", severity="warning", message="Full.")
        assert (await connection.exec_driver_sql("TABLE deliveries")).all()
        await connection.rollback()
    assert await post.log() == []


async def test_failures_are_logged_and_retried_under_one_id_until_it_gives_up(post):
    receiver = Receiver(500)
    await post.to(receiver.url)
    await post.alert()
    await post.send()
    with receiver:
        for receiver.status in (500, 204):
            await post.make_due()
            await post.send()
    (sent,) = await post.log()
    assert [a["failure"] for a in sent["log"]] == ["connection refused", "it answered 500", None]
    assert {headers["webhook-id"] for headers, _ in receiver.requests} == {sent["message_id"]}
    await post.alert()
    await post.service.execute("UPDATE deliveries SET created_at = now() - interval '4 days'")
    await post.send()
    assert [sent["state"] for sent in await post.log()] == ["delivered", "failed"]


def test_the_wait_doubles_up_to_five_minutes():
    assert [outbox.wait_s(n) for n in (1, 2, 3, 8, 9, 5000)] == [2, 4, 8, 256, 300, 300]


async def test_a_destination_that_keeps_failing_is_an_alert_for_the_others(post):
    async def check():
        async with post.service.database.begin() as connection:
            await update_alerts(connection)
        return (await post.admin.get("/alerts?kind=delivery&resolved=false")).json()["items"]

    down = Receiver()
    broken = await post.to(down.url)
    with Receiver() as other:
        await post.to(other.url)
        await post.alert()
        await post.alert()
        await post.send()
        assert await check() == []
        await post.service.execute(
            "UPDATE destinations SET failing_since = failing_since - interval '6 minutes'"
        )
        (alert,) = await check()
        await post.send()
    assert json.loads(other.requests[-1][1])["data"]["alert"]["message"] == alert["message"]
    with down:  # one success, and the rest wait no longer
        await post.admin.post(f"/destinations/{broken['id']}/test")
        await post.send()
    assert len(down.requests) == 3
    assert await check() == []


@pytest.mark.slow
async def test_a_destination_that_hangs_holds_up_no_other(post):
    with Receiver() as hanging, Receiver() as sound:
        hanging.answers.clear()
        for receiver in (hanging, sound):
            await post.to(receiver.url)
        for _ in range(40):
            await post.alert("warning")
        await post.alert("alarm")
        sending = asyncio.create_task(keep_sending(post.service.database))
        await asyncio.to_thread(eventually, lambda: len(sound.requests) == 41)
        assert len(hanging.requests) <= 4
        hanging.answers.set()
        sending.cancel()
        await asyncio.wait([sending])
    assert any(b'"severity": "alarm"' in body for _, body in sound.requests[:2])


async def test_a_message_whose_sender_was_killed_is_sent_by_another(post):
    with Receiver() as receiver:
        await post.to(receiver.url)
        await post.alert()
        async with post.service.database.begin() as connection:
            assert await outbox.claim(connection)
        await post.send()
        assert receiver.requests == []
        await post.service.execute("UPDATE deliveries SET claimed_until = now()")
        await post.send()
    assert len(receiver.requests) == 1


@pytest.mark.parametrize("form", ["http://{}/hook", "json://{}/hook?redirect=yes"])
async def test_a_redirect_is_not_followed(post, form):
    with Receiver() as elsewhere, Receiver(307, elsewhere.url) as receiver:
        await post.to(form.format(f"127.0.0.1:{receiver.port}"))
        await post.alert()
        await post.send()
    (sent,) = await post.log()
    assert (len(receiver.requests), elsewhere.requests, sent["state"]) == (1, [], "pending")
    assert "307" in sent["log"][0]["failure"]


@pytest.mark.slow
async def test_an_alarm_is_repeated_until_it_is_acknowledged(post, api):
    async def after_16_minutes():
        earlier = "= now() - interval '16 minutes'"
        await post.service.execute(f"UPDATE alerts SET created_at {earlier}, reminded_at {earlier}")
        await post.send()
        return [(sent["alert_id"], sent["occasion"]) for sent in await post.log()]

    receiver = Receiver()
    await post.to(receiver.url)
    await post.alert("alarm")
    await post.alert("warning")
    raised = [(1, "raised"), (2, "raised")]
    assert await after_16_minutes() == raised, "none piles up behind a message that waits"
    with receiver:
        await post.make_due()
        await post.send()
        assert await after_16_minutes() == [*raised, (1, "reminder")]
        assert await after_16_minutes() == [*raised, *[(1, "reminder")] * 2]
        await api.post("/alerts/1/acknowledge")
        assert (await after_16_minutes())[4:] == [(1, "acknowledged")]


async def test_a_destination_gets_only_what_it_asked_for(post):
    await post.service.register(SHEAR.tower("other"))
    wishes = [{}, {"min_severity": "alarm"}, {"tower_ids": ["other"]}, {"alert_kinds": ["disk"]}]
    ids = [(await post.to(Receiver().url, **wants))["id"] for wants in wishes]
    await post.alert("info", "shaking")
    await post.alert("warning")
    await post.alert("alarm", tower_id="other")
    await post.alert("warning", "disk", tower_id=None)
    got = [[sent["alert_id"] for sent in await post.log(f"destination_id={n}")] for n in ids]
    assert got == [[2, 3, 4], [3], [3, 4], [4]]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("record", "flaws", "verdict"),
    [
        (SHEAR.record(1, pga=1), [], "After the shaking: Shear tower: no damage found"),
        (SHEAR.record(1, pga=1), ["gap"], "After the shaking: Shear tower: cannot tell"),
        (SHEAR.record(1, 1, SHEAR.slowed(0, 20)), [], "ALARM: Shear tower: damage"),
    ],
)
async def test_people_who_hear_of_strong_shaking_then_hear_its_verdict(
    post, record, flaws, verdict
):
    begun = opening(SHEAR.tower(baseline_events=3))
    with mail_server() as (url, mails):
        await post.to(url)
        for peak_m_s2 in (0.01, 0.02, 0.9, 1.0):
            async with post.service.database.begin() as connection:
                await recordings.announce(connection, begun, Shaking("earthquake", peak_m_s2, 2))
        await post.send()
        async with post.service.database.begin() as connection:
            shaking = Shaking("earthquake", 1, 2)
            event, _ = await recordings.add(
                connection, begun, pack(record), frozenset(flaws), shaking
            )
        await post.service.run_job(event["id"])
        await post.send()
    assert [mail["Subject"] for mail in mails] == ["WARNING: Shear tower: shaking", verdict]


@pytest.mark.slow
async def test_a_subject_is_no_all_clear_while_damage_stands(post, api):
    with mail_server() as (url, mails):
        await post.service.shake(SHEAR.record(1, becoming=SHEAR.slowed(0, 3.5)))
        await post.to(url)
        await api.post("/alerts/1/resolve")
        await post.send()
        async with post.service.database.begin() as connection:
            begun, packed = opening(SHEAR.tower(baseline_events=3)), pack(SHEAR.record(2, pga=5))
            shaking = Shaking("earthquake", 5, 9)
            event, _ = await recordings.add(connection, begun, packed, frozenset(["gap"]), shaking)
        await post.service.run_job(event["id"])
        await post.send()
    assert [mail["Subject"] for mail in mails][::2] == [
        "Alert closed, STILL UNDER WARNING: Shear tower: damage",
        "After the shaking: Shear tower: cannot tell; STILL UNDER WARNING",
    ]
    assert "may be worse, because event 2" in (await api.get("/towers/shear")).json()["summary"]


async def test_a_recipient_who_is_gone_neither_floods_nor_holds_up_the_others(post, api):
    with mail_server() as (url, mails):
        mistyped = await post.admin.post("/destinations", json={"name": "a", "url": f"{url},typo"})
        await post.to(f"{url},gone@example.org")
        await post.alert()
        await post.send()
        await api.post("/alerts/1/acknowledge")
        await post.make_due()
        await post.send()
    assert mistyped.status_code == 422
    assert [mail["Subject"].partition(":")[0] for mail in mails] == ["ALARM", "Acknowledged"]
    assert {sent["recipient"] for sent in await post.log("state=pending")} == {2}
    await post.alert()
    await post.send()
    assert "Connection refused" in (await post.log())[-1]["log"][-1]["failure"]
    assert (await post.admin.get("/destinations")).json()["items"][0]["failing_since"]


@pytest.mark.slow
@pytest.mark.parametrize("form", ["text", "html"])
async def test_a_name_or_note_with_markup_stays_text_in_a_mail(post, api, form):
    await post.service.register(SHEAR.tower(baseline_events=3).model_copy(update={"name": MARKUP}))
    note = "<script>closed()</script>\nBcc: other@example.org"
    with mail_server() as (url, mails):
        await post.to(f"{url}&format={form}")
        await post.service.shake(DAMAGE)
        await post.send()
        await api.post("/alerts/1/acknowledge", json={"note": note})
        await post.send()
    subjects = [f"{lead}: {MARKUP}: damage" for lead in ("ALARM", "Acknowledged")]
    assert [mail["Subject"] for mail in mails] == subjects
    assert (mails[1]["To"], mails[1]["Bcc"]) == ("duty@example.org", None)
    text = mails[1].get_body().get_content()
    assert mails[1].get_body().get_content_subtype() == {"text": "plain"}.get(form, form)
    if form == "html":
        assert set(re.findall(r"<(\w+)", text)) == {"br"}
        text = html.unescape(text).replace("\xa0", " ")
    for part in (MARKUP, "<script>closed()</script>", "Keep people away"):
        assert part in text


async def test_secrets_are_never_shown_again_or_logged(post, caplog, monkeypatch):
    caplog.set_level(logging.DEBUG)
    log = io.StringIO()  # pytest's own capture also hears loggers that reach no handler of ours
    monkeypatch.setattr(logging.root, "handlers", [logging.StreamHandler(log)])
    shown = []
    with Receiver(403) as refusing:
        host, closed = f"127.0.0.1:{refusing.port}", f"127.0.0.1:{free_port()}"
        made = [
            await post.to(url)
            for at in (host, closed)
            for url in (
                f"http://me:hunter2@{at}/hunter2?key=hunter2",
                f"json://me:hunter2@{at}/hunter2",
            )
        ]
        made.append(await post.to(f"mailto://me:hunter2@{closed}?from=a@example.org&mode=insecure"))
        await post.alert()
        await post.send()
    for url in (
        "hunter2",
        "nowhere://hunter2",
        "http://:hunter2",
        "mailto://:hunter2@",
        "a\0hunter2",
    ):
        shown.append(await post.admin.post("/destinations", json={"name": "bad", "url": url}))
        assert shown[-1].status_code == 422
    assert [bool(sent["log"][0]["failure"]) for sent in await post.log()] == [True] * 5
    shown += [
        await post.admin.get(path)
        for path in ("/destinations", "/deliveries", "http://api/metrics")
    ]
    shown += [await post.admin.delete(f"/destinations/{to['id']}") for to in made]
    async with post.service.database.begin() as connection:
        left = (await connection.exec_driver_sql("TABLE destinations")).all()
    everything = f"{[response.text for response in shown]} {log.getvalue()} {left}"
    assert "failed" in log.getvalue()
    assert "hunter2" not in f"{everything} {made}"
    assert "whsec_" not in everything
    assert {sent["state"] for sent in await post.log()} == {"cancelled"}


@pytest.mark.parametrize(
    ("wants", "cause"),
    [({"tower_ids": ["sheer"]}, "no tower 'sheer'"), ({"alert_kinds": ["harm"]}, "damage, ")],
)
async def test_a_filter_that_would_silence_a_destination_is_refused(post, wants, cause):
    response = await post.admin.post(
        "/destinations", json={"name": "a", "url": Receiver().url, **wants}
    )
    assert (response.status_code, cause in response.json()["detail"]) == (422, True)


@pytest.mark.slow
def test_an_alert_arrives_after_its_receiver_was_down_and_the_worker_was_killed(
    tmp_path, database_url, monkeypatch
):
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    monkeypatch.setenv("TOWERWATCH_DATA_DIR", str(tmp_path))
    (tmp_path / "tower.toml").write_text(SHEAR.toml())
    write(DAMAGE, tmp_path / "quake.csv")
    command, receiver, log = partial(towerwatch, cwd=tmp_path), Receiver(), tmp_path / "log"
    secret = command("destination", "add", "hook", input=f"{receiver.url}/hunter2\n").stdout.strip()
    refused = command("destination", "add", "typo", "nowhere://hunter2")
    assert (refused.returncode, "hunter2" in refused.stderr) == (2, False)
    failed = command("destination", "test", 1)
    assert (failed.returncode, "connection refused" in failed.stderr) == (2, True)
    command("acquire", "tower.toml", "--replay", "quake.csv")
    with mail_server() as (url, mails):
        command("destination", "add", "mail", url)
        with running(log, "worker") as worker:
            eventually(lambda: "to hook failed" in log.read_text() and "to mail" in log.read_text())
            worker.kill()
        assert "hunter2" not in log.read_text()
        with receiver, running(log, "worker"):
            eventually(lambda: receiver.requests)
    (message,) = receiver.verified(secret)
    assert (message["type"], message["data"]["alert"]["severity"]) == ("alert.raised", "alarm")
    assert [mail["Subject"] for mail in mails] == ["ALARM: Shear tower: damage"]


@pytest.mark.slow
def test_the_api_sends_what_a_missing_worker_leaves(tmp_path, database_url, monkeypatch):
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    log = tmp_path / "log"
    with (
        Receiver() as receiver,
        running(log, "serve", "--port", 0, "--data-dir", tmp_path),
        api_client(log, tmp_path, "admin") as admin,
    ):
        made = admin.post("/destinations", json={"name": "hook", "url": receiver.url}).json()
        queued = admin.post(f"/destinations/{made['id']}/test").json()
        eventually(lambda: admin.get(f"/deliveries/{queued['id']}").json()["state"] == "delivered")
    assert [message["type"] for message in receiver.verified(made["secret"])] == ["test"]
