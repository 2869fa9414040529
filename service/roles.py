"""What a token may do."""

from enum import StrEnum


class Role(StrEnum):
    """A viewer reads and a station delivers. An operator does both and more, an admin anything."""

    VIEWER = "viewer"
    OPERATOR = "operator"
    ADMIN = "admin"
    STATION = "station"

    def includes(self, other: "Role") -> bool:
        return self in (other, Role.ADMIN) or (self is Role.OPERATOR and other is not Role.ADMIN)
