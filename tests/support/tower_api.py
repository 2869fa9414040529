"""Short ways to ask the API about the shear tower."""

from datetime import UTC, datetime, timedelta

from towerwatch import formats

PATH = "/towers/shear"


def ago(days):
    return datetime.now(UTC) - timedelta(days=days)


async def items(api, path):
    return (await api.get(path)).json()["items"]


async def status(api):
    return (await api.get(PATH)).json()["status"]


async def inspect(api, finding="sound", **more):
    return await api.post(f"{PATH}/inspections", json={"finding": finding, "note": "Seen.", **more})


async def upload(api, record, **query):
    file = {"file": ("r.csv", b"".join(formats.encode(record, "csv")))}
    return await api.post(f"{PATH}/events", files=file, params=query)
