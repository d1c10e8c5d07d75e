"""Beam details: which beams one of them stands for, and its heading."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from estribo.model.framing import Framing
from estribo.model.results import Results
from estribo.model.structure import Beam, Storey
from estribo_adapters.sheets.common.bars import grouped
from estribo_adapters.sheets.common.detail import Detail, equal_marks, headed, rows_of, times, verdict
from estribo_adapters.sheets.common.levels import named
from estribo_adapters.sheets.common.plan import size_of
from estribo_adapters.sheets.common.words import Words, level
from estribo_adapters.sheets.details.beam_cuts import cuts_of
from estribo_adapters.sheets.details.beam_elevation import SCALE, Part, elevation_rows
from estribo_adapters.sheets.details.beam_section import section_scale, sections
from estribo_adapters.sheets.details.beam_view import MAIN, BeamView, Laid
from estribo_adapters.sheets.details.beam_words import BEAM_WORDS

NEIGHBOURS_M = 0.04  # crossing bars whose levels differ more are not in each other's way

Passes = tuple[tuple[str, tuple[str, ...]], ...]  # by face, the beams to whose bars a beam's own give way


class Placed(NamedTuple):
    view: BeamView
    storey: Storey
    passes: Passes

    @property
    def met(self) -> tuple[str, ...]:
        """From left to right, as its elevation names them."""
        view = self.view
        found = [(one.from_m, f"({one.mark})" if one.kind == "carried" else one.mark) for one in view.result.bearings]
        found += [(foot[0], column.mark) for foot, column in zip(view.feet, view.planted, strict=True)]
        return tuple(name for _, name in sorted(found))


def beam_details(results: Results, say: Words) -> Iterator[Detail]:
    """A beam is drawn once for its equal floors, and equal beams of those floors once together."""
    say, storeys = replace(say, own=BEAM_WORDS), results.project.structure.storeys
    beams = grouped(_placed(results), lambda one: (one.view.beam.mark, one.view.appearance, one.met, one.passes))
    for same in grouped(beams, lambda floors: (floors[0].view.appearance, *(one.storey.name for one in floors))):
        yield from _details(same, storeys, say)


def _placed(results: Results) -> Iterator[Placed]:
    structure = results.project.structure
    by_id = {result.id: result for result in results.members if isinstance(result.member, Beam)}
    for index, storey in enumerate(structure.storeys):
        framing, upper = Framing.of(storey), structure.storeys[index + 1 : index + 2]
        above = frozenset(column.mark for one in upper for column in one.columns)
        planted = [(framing.beam_under(column), column) for column in structure.planted(index)]
        views = {
            beam.mark: BeamView(
                result=by_id[storey.id_of(beam)],
                beam=beam,
                top_m=storey.elevation_m,
                extent=framing.extent(beam),
                above=above,
                planted=[column for under, column in planted if under and under.mark == beam.mark],
            )
            for beam in storey.beams
        }
        yield from (Placed(view, storey, _passes(view, framing, views)) for view in views.values())


def _passes(view: BeamView, framing: Framing, views: Mapping[str, BeamView]) -> Passes:
    """Only bars that lie deeper than they might give way."""
    found: dict[str, dict[str, None]] = {"top": {}, "bottom": {}}
    for joint in framing.in_beams[view.beam.mark]:
        own = {face: one for face, one in _outermost(view, joint.from_m, joint.to_m).items() if view.raised_m(one)}
        if not own or not (other := views.get(joint.other.mark)) or abs(view.beam.along @ other.beam.along) > 0.97:
            continue
        for its in (one for one in framing.in_beams[other.beam.mark] if one.other.mark == view.beam.mark):
            for face, one in _outermost(other, its.from_m, its.to_m).items():
                if face in own and 0.004 < _toward(one) - _toward(own[face]) < NEIGHBOURS_M:
                    found[face][other.beam.mark] = None
    return tuple((face, tuple(marks)) for face, marks in found.items() if marks)


def _outermost(view: BeamView, from_m: float, to_m: float) -> dict[str, Laid]:
    """By face, of the bars that reach the middle of that stretch."""
    main = (one for one in view.crossing((from_m + to_m) / 2) if one.bars.role in MAIN)
    return {one.bars.role: one for one in sorted(main, key=_toward)}


def _toward(one: Laid) -> float:
    """Its level, counted toward its own face."""
    return one.level_m if one.bars.role == "top" else -one.level_m


def _details(same: Sequence[Sequence[Placed]], storeys: Sequence[Storey], say: Words) -> Iterator[Detail]:
    view, floors, field = same[0][0].view, [one.storey for one in same[0]], say.paper.field
    stations = cuts_of(view)
    rows, scale = elevation_rows(view, stations, say), section_scale(view.beam)
    cuts, box = sections([one.view for own in same for one in own], stations, scale, say), rows[-1].drawing.bounds()
    if box.width + cuts.bounds().width < field.width - 12:
        rows[-1].drawing.put(cuts, box.right + 4, min(box.top, box.bottom + cuts.bounds().height + box.height / 4))
    else:
        rows.append(Part(cuts, []))
    drawn = {id(bars) for row in rows for bars in row.bars}
    rows[-1].bars.extend(bars for bars in view.result.design.bars if id(bars) not in drawn)  # the stirrups
    count, names = len(same) * len(floors), named(floors, storeys)
    marks, short = equal_marks([own[0].view.beam.mark for own in same], count=1)
    name = f"{short}{times(count)} - {names.removesuffix(times(len(floors)))}"
    where = names if floors[1:] else f"{names}, {level(view.top_m)}"
    notes = [f"{where}. {say('scale-sections', SCALE, scale)}", *_notes([own[0] for own in same], say)]
    parts = _parts(rows, field.height - 23 - 3.5 * len(notes))
    for at, (body, bars) in enumerate(parts):
        title = f"{marks} {size_of(view.beam)}{times(count)} {say('continued') if at else ''}"
        yield Detail(
            subject="beams",
            name=name,
            series=name if parts[1:] else "",
            drawing=headed(body, title, notes[:1] if at else notes, verdict([view.result], say)),
            scales=(SCALE, scale),
            storeys=tuple(storey.name for storey in floors),
            marks=tuple(own[0].view.beam.mark for own in same),
            rows=rows_of(name, bars, count),
        )


def _parts(rows: Sequence[Part], room_mm: float) -> list[Part]:
    """None taller than the paper. A line parts the rows, so that no bar is read with the wrong one."""
    parts = [rows[0]]
    for row in rows[1:]:
        (drawing, bars), box = parts[-1], parts[-1].drawing.bounds()
        if box.height + 8 + row.drawing.bounds().height > room_mm:
            parts.append(row)
        else:
            drawing.line([(box.left, box.bottom - 4), (box.right, box.bottom - 4)], "axis")
            drawing.put(row.drawing, box.left, box.bottom - 8)
            bars += row.bars
    return parts


def _notes(beams: Sequence[Placed], say: Words) -> Iterator[str]:
    """The elevation names what the first beam meets, and a line what each other one does."""
    view = beams[0].view
    for one in beams:
        facts = [say("meets", ", ".join(one.met))] if one is not beams[0] else []
        facts += [say(f"passes-{face}", ", ".join(marks)) for face, marks in one.passes]
        if told := "; ".join(facts):
            yield f"{one.view.beam.mark}: {told}." if beams[1:] else f"{told[0].upper()}{told[1:]}."
    yield from [say("no-bars")] * (not view.laid)
    yield from [say("beam-camber-key")] * bool(view.cambers)
    yield from [say("beam-doubly")] * view.is_doubly
