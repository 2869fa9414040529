"""Probes for a supervisor or a load balancer. They need no token."""

from fastapi import APIRouter
from sqlalchemy import select

from service.api.dependencies import Transaction

router = APIRouter(tags=["health"])


@router.get("/healthz")
async def is_alive() -> dict[str, str]:
    """The process answers."""
    return {"status": "ok"}


@router.get("/readyz")
async def is_ready(connection: Transaction) -> dict[str, str]:
    """The database answers too; otherwise 503."""
    await connection.execute(select(1))
    return {"status": "ok"}
