"""Named people, their sessions, and the limits on both."""

import pytest

from tests.support.processes import towerwatch
from tests.support.shear_tower import ShearTower

pytestmark = pytest.mark.anyio
PERSON = {"name": "Turno Città", "password": "a long password"}


@pytest.fixture
async def admin(service):
    own = await service.client("admin")
    made = await own.post("/accounts", json=PERSON | {"role": "viewer", "tower_ids": ["shear"]})
    assert made.status_code == 201
    return own


async def signed_in(service, **changes):
    client = await service.client()
    answer = await client.post("/sessions", json=PERSON | changes)
    assert answer.status_code == 201, answer.text
    client.headers["Authorization"] = f"Bearer {answer.json()['token']}"
    return client


@pytest.mark.slow
async def test_a_session_has_its_accounts_role_and_towers_and_expires(service, admin):
    await service.register(ShearTower().tower("other"))
    own = await signed_in(service, name="turno citta ")
    assert (await own.get("/me")).json()["name"] == PERSON["name"]
    answers = [await own.get(path) for path in ("/towers/shear", "/towers/other", "/accounts")]
    answers.append(await own.post("/towers/shear/baselines", json={"reason": "x"}))
    assert [answer.status_code for answer in answers] == [200, 403, 403, 403]
    await service.execute("UPDATE tokens SET expires_at = expires_at - interval '12 hours'")
    assert [(await client.get("/me")).status_code for client in (own, admin)] == [401, 200]


async def test_attempts_are_limited_and_do_not_tell_which_names_exist(service, admin):
    nobody = await service.client()
    for name in (PERSON["name"], "nobody"):
        wrong = {"name": name, "password": "another password"}
        answers = [await nobody.post("/sessions", json=wrong) for _ in range(6)]
        assert [answer.status_code for answer in answers] == [401] * 5 + [429]
    assert (await nobody.post("/sessions", json=PERSON)).status_code == 429
    await service.execute("UPDATE sign_in_attempts SET created_at = now() - interval '16 minutes'")
    await signed_in(service)


@pytest.mark.slow
async def test_a_new_password_or_a_disabled_account_ends_the_sessions(service, admin):
    first, second = await signed_in(service), await signed_in(service)
    change = {"old_password": PERSON["password"], "password": "the next password"}
    assert (await first.post("/me/password", json=change | {"password": "a"})).status_code == 422
    assert (await first.post("/me/password", json=change)).status_code == 200
    assert (await second.get("/me")).status_code == 401
    third = await signed_in(service, password=change["password"])
    async with service.database.begin() as connection:
        assert "next password" not in str(
            (await connection.exec_driver_sql("TABLE accounts")).all()
        )
    assert "argon" not in (await admin.get("/accounts")).text
    await admin.delete("/accounts/1")
    again = await third.post("/sessions", json=PERSON | {"password": change["password"]})
    assert ((await third.get("/me")).status_code, again.status_code) == (401, 401)


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "https://elsewhere.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Origin": "https://proxy.example", "Sec-Fetch-Site": "same-origin"}, 201),
    ],
)
async def test_another_site_cannot_sign_in(service, admin, headers, status):
    nobody = await service.client()
    assert (await nobody.post("/sessions", json=PERSON, headers=headers)).status_code == status


@pytest.mark.slow
async def test_accounts_from_the_command_line(service, database_url, monkeypatch):
    monkeypatch.setenv("TOWERWATCH_DATABASE_URL", database_url)
    add = "account", "add", PERSON["name"], "--role", "operator"
    assert "10 to 200" in towerwatch(*add, input="short\n").stderr
    assert towerwatch(*add, input=f"{PERSON['password']}\n").returncode == 0
    assert (await (await signed_in(service)).get("/me")).json()["role"] == "operator"
    towerwatch("account", "disable", PERSON["name"])
    assert "disabled" in towerwatch("account", "list").stdout
