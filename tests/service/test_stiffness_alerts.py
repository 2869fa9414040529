import pytest

from towerwatch import analyze, learn_baseline

pytestmark = [pytest.mark.anyio, pytest.mark.slow]


async def test_losses_reach_the_api_and_the_alerts_from_a_stored_calibration(
    service, api, sciri_on_soil, monkeypatch
):
    settings = sciri_on_soil.tower.analysis.model_copy(update={"baseline_events": 3})
    tower = sciri_on_soil.tower.model_copy(update={"analysis": settings})
    small, cracked = sciri_on_soil.small_events[:3], sciri_on_soil.record(2, 0.2)
    expected = analyze(cracked, tower, learn_baseline(small, tower)).result
    await service.register(tower)
    for record in (*small, sciri_on_soil.record(1, 0, 0, 0, 0.2)):
        await service.run_job(await service.store(record, "solid"))
    assert (await api.get("/towers/solid")).json()["status"] == "ok"

    monkeypatch.setattr("towerwatch.beam.calibration.fit_beam", None)
    event_id = await service.store(cracked, "solid")
    await service.run_job(event_id)
    served = (await api.get(f"/events/{event_id}/analysis")).json()
    assert served.items() >= expected.model_dump(mode="json", exclude={"stage"}).items()

    damage, foundation = (await api.get("/alerts")).json()["items"]
    assert (foundation["kind"], foundation["severity"]) == ("foundation", "warning")
    assert (damage["kind"], damage["severity"]) == ("damage", "alarm")
    assert "stiffness in the bottom layer (0-8.84 m)" in damage["message"]
    latest = (await api.get("/towers/solid/velocities")).json()["items"][0]
    assert [line["kind"] for line in latest["lines"]] == ["acceleration", "strain"]
    assert latest["lines"][0]["layers"][0]["stiffness_loss_pct"] == pytest.approx(20, abs=2)
