"""The drawing of the sample block of flats, in metres, on the walls' centre lines.

Two three-bedroom flats on each floor mirror each other about a core with the stair and the lift.
The street is at y = 0.
"""

from dataclasses import dataclass, replace

from shapely import Polygon, affinity, box

Point = tuple[float, float]

LENGTH, DEPTH = 23.0, 11.4
STOREY, CORE_STOREY, SLAB = 2.88, 2.60, 0.12
OUTER, INNER = 0.20, 0.15
CLEAR = STOREY - SLAB


@dataclass(frozen=True)
class Wall:
    """It runs toward +x or +y."""

    start: Point
    end: Point
    thickness: float = INNER
    height: float = CLEAR
    name: str = "Parede interna"

    def mirrored(self) -> "Wall":
        start, end = sorted((round(LENGTH - x, 3), y) for x, y in (self.start, self.end))
        return replace(self, start=start, end=end)


@dataclass(frozen=True)
class Opening:
    centre: Point
    width: float
    sill: float = 0.0
    head: float = 2.1
    ifc_class: str | None = "IfcDoor"  # None is a passage

    def mirrored(self) -> "Opening":
        return replace(self, centre=(round(LENGTH - self.centre[0], 3), self.centre[1]))


@dataclass(frozen=True)
class Floor:
    name: str
    elevation: float
    slab: Polygon
    voids: tuple[Polygon, ...] = ()
    walls: tuple[Wall, ...] = ()
    openings: tuple[Opening, ...] = ()
    rooms: tuple[tuple[str, Polygon], ...] = ()
    has_stair: bool = False


def mirrored(shape: Polygon) -> Polygon:
    return affinity.scale(shape, -1, 1, origin=(LENGTH / 2, 0))


def window(centre: Point, width: float, sill: float = 1.0) -> Opening:
    return Opening(centre, width, sill, 2.2, "IfcWindow")


def outer(start: Point, end: Point, height: float = CLEAR) -> Wall:
    return Wall(start, end, OUTER, height, "Parede externa")


def both_flats(
    walls: list[Wall], openings: list[Opening], rooms: list[tuple[str, Polygon]]
) -> tuple[tuple[Wall, ...], tuple[Opening, ...], tuple[tuple[str, Polygon], ...]]:
    return (
        (*walls, *(wall.mirrored() for wall in walls)),
        (*openings, *(opening.mirrored() for opening in openings)),
        (*rooms, *((name, mirrored(shape)) for name, shape in rooms)),
    )


BODY = box(-0.1, -0.1, LENGTH + 0.1, DEPTH + 0.1)
BALCONY = box(6.125, -1.575, 10.475, -0.1)
STAIR_WELL = box(9.075, 8.14, 11.625, 11.3)
LIFT_WELL = box(11.775, 7.275, 13.925, 9.225)
SHAFT = box(3.575, 8.075, 4.625, 8.725)
TANK, TANK_HEIGHT = box(9.5, 6.0, 12.5, 8.5), 1.4

FLAT_WALLS = [
    outer((0, 0), (0, DEPTH)),
    Wall((0, 4.2), (6.2, 4.2)),
    Wall((3.5, 0), (3.5, 4.2)),
    Wall((6.2, 0), (6.2, 4.2)),
    Wall((2.3, 4.2), (2.3, 6.9)),
    Wall((0, 6.9), (3.5, 6.9)),
    Wall((3.5, 5.4), (3.5, DEPTH)),
    Wall((3.5, 8.0), (6.2, 8.0)),
    Wall((3.5, 8.8), (4.7, 8.8)),
    Wall((4.7, 8.0), (4.7, 8.8)),
    Wall((6.2, 5.4), (6.2, DEPTH)),
    Wall((9.0, 5.4), (9.0, DEPTH)),
]
FLAT_OPENINGS = [
    Opening((2.9, 4.2), 0.8),  # suite
    Opening((1.7, 4.2), 0.7),  # its bathroom
    Opening((4.15, 4.2), 0.8),  # front bedroom
    Opening((2.9, 6.9), 0.8),  # back bedroom
    Opening((5.4, 5.4), 0.7),  # bathroom
    Opening((7.1, 5.4), 0.8),  # kitchen
    Opening((6.2, 10.2), 0.8),  # laundry
    window((1.75, 0), 1.6),
    window((4.85, 0), 1.4),
    window((0, 5.55), 0.8, 1.6),
    window((1.75, DEPTH), 1.6),
    window((4.85, DEPTH), 1.2, 1.2),
    window((7.6, DEPTH), 1.4, 1.2),
]
FLAT_ROOMS = [
    ("Suíte", box(0, 0, 3.5, 4.2)),
    ("Dormitório 1", box(3.5, 0, 6.2, 4.2)),
    ("Banheiro da suíte", box(0, 4.2, 2.3, 6.9)),
    ("Circulação", box(2.3, 4.2, 6.2, 5.4).union(box(2.3, 4.2, 3.5, 6.9))),
    ("Dormitório 2", box(0, 6.9, 3.5, DEPTH)),
    ("Banheiro", box(3.5, 5.4, 6.2, 8.0)),
    ("Shaft", box(3.5, 8.0, 4.7, 8.8)),
    ("Área de serviço", box(3.5, 8.0, 6.2, DEPTH).difference(box(3.5, 8.0, 4.7, 8.8))),
    ("Cozinha", box(6.2, 5.4, 9.0, DEPTH)),
]
COMMON_WALLS = (
    outer((0, 0), (LENGTH, 0)),
    outer((0, DEPTH), (LENGTH, DEPTH)),
    Wall((3.5, 5.4), (19.5, 5.4)),
    Wall((9.0, 7.2), (14.0, 7.2)),
    Wall((11.7, 7.2), (11.7, DEPTH)),
    Wall((11.7, 9.3), (14.0, 9.3)),
)
STAIR_OPENINGS = (Opening((10.35, 7.2), 0.9), window((10.35, DEPTH), 1.2, 1.7))
COMMON_OPENINGS = (
    *STAIR_OPENINGS,
    Opening((12.85, 7.2), 0.9),  # lift
    Opening((14.0, 10.35), 0.7),  # pantry
    window((12.85, DEPTH), 0.6, 1.6),
)
STAIR_ROOM = ("Escada", box(9.0, 7.2, 11.7, DEPTH))
COMMON_ROOMS = (
    STAIR_ROOM,
    ("Hall", box(9.0, 5.4, 14.0, 7.2)),
    ("Elevador", box(11.7, 7.2, 14.0, 9.3)),
    ("Despensa", box(11.7, 9.3, 14.0, DEPTH)),
)


def ground_floor() -> Floor:
    """The entrance hall takes a slice of both living rooms, and there are no balconies."""
    walls, openings, rooms = both_flats(
        [*FLAT_WALLS, Wall((10.4, 0), (10.4, 5.4))],
        [*FLAT_OPENINGS, Opening((10.4, 4.4), 0.9), window((8.3, 0), 2.4)],
        [*FLAT_ROOMS, ("Sala de estar/jantar", box(6.2, 0, 10.4, 5.4))],
    )
    return Floor(
        "Térreo",
        0.0,
        BODY,
        (LIFT_WELL,),
        (*COMMON_WALLS, *walls),
        (*COMMON_OPENINGS, *openings, Opening((11.5, 0), 1.2), Opening((11.5, 5.4), 1.4, ifc_class=None)),
        (*COMMON_ROOMS, *rooms, ("Hall de entrada", box(10.4, 0, 12.6, 5.4))),
        has_stair=True,
    )


def typical_floor(number: int) -> Floor:
    guard = [((6.2, -1.5), (10.4, -1.5)), ((6.2, -1.5), (6.2, 0)), ((10.4, -1.5), (10.4, 0))]
    walls, openings, rooms = both_flats(
        [*FLAT_WALLS, *(Wall(start, end, INNER, 1.1, "Mureta da varanda") for start, end in guard)],
        [*FLAT_OPENINGS, Opening((10.2, 5.4), 0.9), Opening((8.3, 0), 2.4, head=2.2)],
        [*FLAT_ROOMS, ("Sala de estar/jantar", box(6.2, 0, 11.5, 5.4)), ("Varanda", box(6.2, -1.5, 10.4, 0))],
    )
    return Floor(
        f"{number}º Pavimento",
        round(number * STOREY, 3),
        BODY.union(BALCONY).union(mirrored(BALCONY)),
        (STAIR_WELL, LIFT_WELL, SHAFT, mirrored(SHAFT)),
        (*COMMON_WALLS, *walls, Wall((11.5, 0), (11.5, 5.4))),
        (*COMMON_OPENINGS, *openings),
        (*COMMON_ROOMS, *rooms),
        has_stair=True,
    )


def roof() -> Floor:
    """A flat slab with a parapet. The core rises one more storey."""
    clear = CORE_STOREY - SLAB
    parapet = [((0, 0), (0, DEPTH)), ((0, DEPTH), (9.0, DEPTH))]
    side = [*(Wall(a, b, OUTER, 1.0, "Platibanda") for a, b in parapet), outer((9.0, 5.4), (9.0, DEPTH), clear)]
    walls = (
        *both_flats(side, [], [])[0],
        Wall((0, 0), (LENGTH, 0), OUTER, 1.0, "Platibanda"),
        outer((9.0, 5.4), (14.0, 5.4), clear),
        outer((9.0, DEPTH), (14.0, DEPTH), clear),
        Wall((9.0, 7.2), (14.0, 7.2), height=clear),
        Wall((11.7, 7.2), (11.7, DEPTH), height=clear),
    )
    openings = (
        *STAIR_OPENINGS,
        Opening((12.85, 7.2), 0.8),
        Opening((10.2, 5.4), 0.8),
        window((12.85, DEPTH), 1.0, 1.4),
    )
    rooms = (STAIR_ROOM, ("Barrilete", box(9.0, 5.4, 14.0, 7.2)), ("Casa de máquinas", box(11.7, 7.2, 14.0, DEPTH)))
    return Floor("Cobertura", round(4 * STOREY, 3), BODY, (STAIR_WELL,), walls, openings, rooms)


FLOORS = (
    ground_floor(),
    *(typical_floor(number) for number in (1, 2, 3)),
    roof(),
    Floor("Ático", round(4 * STOREY + CORE_STOREY, 3), box(8.9, 5.3, 14.1, 11.5)),
)
