"""Wall details: the mesh and bars of each distinct wall, then the typical ties, the mesh table and the cutting plan."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from estribo.members.wall.detail import sites
from estribo.model.results import Results
from estribo_adapters.describe import mesh_label
from estribo_adapters.sheets.common.bars import grouped, mark_order
from estribo_adapters.sheets.common.detail import (
    Detail,
    equal_marks,
    headed,
    rows_of,
    scale_for,
    stacked,
    times,
    verdict,
)
from estribo_adapters.sheets.common.sketches import in_rows
from estribo_adapters.sheets.common.wall_words import WALL_WORDS
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.details.wall_cuts import cage_scale, cage_sections, tie_details
from estribo_adapters.sheets.details.wall_elevation import bar_elevations, bar_list, mesh_elevation
from estribo_adapters.sheets.details.wall_meshes import mesh_details
from estribo_adapters.sheets.details.wall_view import WallView

SIDE_BY_SIDE_MM = 290.0  # elevations that would take more stand one over the other


def wall_details(results: Results, say: Words) -> Iterator[Detail]:
    say, walls = replace(say, own=WALL_WORDS), sites(results.project.structure, results.project.settings)
    views = [WallView(walls[result.id], result) for result in results.members if result.id in walls]
    views.sort(key=lambda view: (mark_order(view.site.wall.mark), view.site.index))
    yield from (_detail(same, say) for same in grouped(views, WallView.appearance))
    yield from tie_details(views, results.members, say)
    if pieces := [piece for view in views for piece in view.result.design.meshes]:
        yield from mesh_details(pieces, say)


def _detail(same: Sequence[WallView], say: Words) -> Detail:
    view, design = same[0], same[0].result.design
    scale = scale_for(
        view.extent[1] - view.extent[0], 3 * view.top_m, (say.paper.field.width - 40, say.paper.field.height * 0.65)
    )
    k, marks = 1000 / scale, list(dict.fromkeys(one.site.wall.mark for one in same))
    others = [junction.other for junction in view.site.parts.junctions]
    body, bars = mesh_elevation(view, others, k, say), bar_elevations(view, k)
    cages = list(cage_sections(view, bars[0], k, say)) if view.cages else []
    width, height = body.bounds().width + 5, body.bounds().height + 4
    abreast = 1 + len(bars) if width * (1 + len(bars)) < SIDE_BY_SIDE_MM else 1
    if height * (1 + len(bars)) > say.paper.field.height - 50:
        abreast = max(abreast, int(say.paper.field.width / width))
    dy = 0.0
    for index, one in enumerate(bars, 1):
        box, own = body.bounds(), one.bounds()
        if index % abreast:
            body.add(one, box.right + 5 - own.left, dy)
        else:
            body.add(one, 0.0, dy := box.bottom - 4 - own.top)
    room = max(body.bounds().width, 100.0)
    whole = stacked([body, bar_list(design.bars, room, say), in_rows(cages, room, 6)], 3)
    name = equal_marks(marks, len(same))[0]
    short = "=".join(marks[:3]) + "=…" * (len(marks) > 3) + f"{times(len(same))} {view.site.storey.name}"
    return Detail(
        subject="walls",
        name=short,
        marks=tuple(marks),
        storeys=tuple(dict.fromkeys(one.site.storey.name for one in sorted(same, key=lambda one: one.site.index))),
        drawing=headed(whole, name, _notes(same, scale, say), verdict([view.result], say)),
        scales=(scale, cage_scale(view)) if cages else (scale,),
        rows=rows_of(short, design.bars, len(same)),
        meshes=tuple(piece for one in same for piece in one.result.design.meshes),
    )


def _meetings(same: Sequence[WallView]) -> Iterator[str]:
    """The elevation names the walls that meet the first. These meet the others, from left to right."""
    first, *others = {
        (one.site.wall.mark, *(met.other for met in sorted(one.site.parts.junctions, key=lambda met: met.station_m))): 0
        for one in same
    }
    return (f"{mark}: {', '.join(names)}." for mark, *names in others if names and tuple(names) != first[1:])


def _notes(same: Sequence[WallView], scale: int, say: Words) -> list[str]:
    view = same[0]
    by_mark = grouped(same, lambda one: one.site.wall.mark)
    alike = grouped(by_mark, lambda own: tuple(one.site.index for one in own))
    floors = [", ".join(one.site.storey.name for one in each[0]) for each in alike]
    if len(alike) > 1:
        floors = [
            f"{names} ({', '.join(own[0].site.wall.mark for own in each)})"
            for names, each in zip(floors, alike, strict=True)
        ]
    layers = say(("no-mesh", "one-mesh", "two-meshes")[view.placed.layers])
    pieces = grouped(sorted(view.placed.pieces, key=lambda piece: mark_order(piece.mark)), lambda piece: piece.mark)
    counts = f": {' + '.join(f'{len(own)} {own[0].mark} {mesh_label(own[0])}' for own in pieces)}" * bool(pieces)
    return [
        say("under", "; ".join(floors)),
        f"{say('wall-size', cm(view.site.wall.thickness_m), layers)}{counts}.",
        f"{say('scale', scale)}. {say('seen', say(view.heading))}",
        say("wall-meets", met) if (met := " ".join(_meetings(same))) else "",
    ]
