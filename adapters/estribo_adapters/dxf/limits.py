"""What a drawing may hold. Each limit is far above a real set of plans, and keeps time and memory bounded."""

from estribo.model.errors import InputError

FILE_MB = 200  # as saved, and once unpacked
FILES = 200
ENTITIES = 500_000  # as saved, those of blocks included
VALUES = 12_000_000  # group codes
NESTING = 32
LINES = 3_000_000  # straight pieces, once blocks are expanded and curves divided
TEXT_AS_LINES = 20  # what a text counts for among them
NEIGHBOURS = 5_000_000  # pairs of lines that lie close enough to be compared
WALLS = 50_000  # pieces, on one sheet
CROSSINGS = 200_000  # of walls
WALLS_KM = 300
PLAN_M = 1_000
STOREYS = 200

LIGHTEN = "Copy only the floor plans to a new drawing, purge it, and save that as DXF."


def require(count: float, limit: int, what: str, remedy: str = LIGHTEN) -> None:
    if count > limit:
        raise InputError(f"it has more than {limit:,} {what}, which is the limit. {remedy}")
