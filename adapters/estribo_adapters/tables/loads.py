"""The wind record and the hand check, as plain values for results.json."""

from typing import Any

from estribo.model.geometry import Region
from estribo.model.loads import ColumnArea, SlabArea, StoreyAreas, WallArea, WallGroup, WindRecord
from estribo.model.structure import Storey
from estribo_adapters.tables.plain import named

_DIRECTION = ("direction_deg", "building_class", "width_m", "height_m", "l1_m", "l2_m", "ca", "ca_given", "s3")
_STOREY = ("storey", "height_m", "area_m2", "s1", "s2", "q_kn_m2", "neighbour_factor", "force_kn", "eccentricity_m")
_LEAN = ("rule", "wind_moment_knm", "moment_knm", "theta_1", "theta_a", "n_columns")


def wind_entry(record: WindRecord) -> dict[str, Any]:
    return {
        **named(record, *_DIRECTION, "eccentricity"),
        "base_shear_kn": sum(storey.force_kn for storey in record.storeys),
        "storeys": [named(storey, *_STOREY) for storey in record.storeys],
        "out_of_plumb": named(record.out_of_plumb, *_LEAN),
    }


def slab_area_entry(area: SlabArea) -> dict[str, Any]:
    support = area.support
    return {
        "slab": area.slab,
        "support": support.mark if support else None,
        "fixed": bool(support and support.fixed),
        "length_m": support.length_m if support else 0.0,
        **named(area, "area_m2", "dead_kn", "live_kn"),
        "polygons": [_rings(region) for region in area.regions],
    }


def column_area_entry(area: ColumnArea, in_model_kn: tuple[float, float] | None) -> dict[str, Any]:
    """With the dead and live load that the 3D model finds, unless it is unstable."""
    dead, live = in_model_kn or (None, None)
    by_hand = named(area, "column", "area_m2", "total_area_m2", "dead_kn", "live_kn")
    return by_hand | {"model_dead_kn": dead, "model_live_kn": live}


def wall_load_entries(storey: Storey, by_hand: StoreyAreas) -> dict[str, Any]:
    """At the walls' base: each alone, then in groups. Nothing for a storey with no wall."""

    def loads(one: WallArea | WallGroup, length_m: float) -> dict[str, float]:
        per_metre = {"dead_kn_m": one.dead_kn / length_m, "live_kn_m": one.live_kn / length_m}
        return {"length_m": length_m, **named(one, "dead_kn", "live_kn"), **per_metre}

    lengths = {wall.mark: wall.length_m for wall in storey.walls}
    alone = [named(one, "wall", "area_m2", "total_area_m2") | loads(one, lengths[one.wall]) for one in by_hand.walls]
    groups = [
        {"name": f"G{number}", "walls": one.walls, "piers_m": [(x.start, x.end) for x in one.piers]}
        | loads(one, one.length_m)
        for number, one in enumerate(by_hand.groups, 1)
    ]
    return {"wall_areas": alone, "wall_groups": groups} if storey.walls else {}


def _rings(region: Region) -> list[list[list[float]]]:
    """The outline, then any holes, in the building's own axes."""
    return [[list(corner) for corner in ring] for ring in (region.outline, *region.holes)]
