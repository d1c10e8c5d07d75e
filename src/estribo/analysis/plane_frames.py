"""The hand cross-check of the 3D model: each plane frame alone, and the share of the wind that this gives it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import spsolve

from estribo.analysis.floor import Floor
from estribo.analysis.heads import heads_at
from estribo.analysis.response import Response
from estribo.analysis.sharing import Sharing
from estribo.fem.bars import PLANE, Bars
from estribo.fem.solvers import assemble
from estribo.model.geometry import Array, axes
from estribo.model.stability import FrameShare
from estribo.model.structure import Column


@dataclass(frozen=True)
class _Span:
    storey: int
    marks: tuple[str, str]
    arms_m: tuple[float, float]  # from each column's centre to where the beam starts to bend, along the frame
    length_m: float
    inertia_m4: float


def frame_shares(cracked: Response) -> tuple[FrameShare, ...]:
    """Of the wind's shear in the first storey, along x and along y. Nothing, if the frames cannot hold a floor."""
    frame = cracked.frame
    directions = () if frame.structure.has_walls else (0, 90)
    found = [(direction, *one) for direction in directions for one in _frames(cracked, direction)]
    if not found:
        return ()
    directions, groups, stiffness, points = zip(*found, strict=True)
    method = Sharing(stiffness_kn_m=np.array(stiffness), points=np.array(points), angles_deg=np.array(directions))
    first = {lift.column.mark: i for i, lift in enumerate(frame.lifts.all) if lift.storey == 1}
    shears = -frame.lifts.plan_axes.transpose(0, 2, 1) @ cracked.by_case.end_forces[:, 1:3]
    shares = []
    for index, (direction, marks) in enumerate(zip(directions, groups, strict=True) if method.holds else ()):
        winds = [case for case in frame.lateral if case.kind == "wind" and case.direction_deg == direction]
        lines = [np.average(case.points[1:], axis=0, weights=case.forces_kn[1:]) for case in winds]
        by_hand = np.array([method.shares(line, direction)[index] for line in lines])
        taken = axes(direction)[0] @ shears[[first[mark] for mark in marks]].sum(axis=0)
        in_model = np.array([taken[frame.cases.index(case.name)] / sum(case.forces_kn[1:]) for case in winds])
        shares.append(
            FrameShare(
                direction_deg=direction,
                columns=marks,
                stiffness_kn_m=stiffness[index],
                centred=float(by_hand.mean()),
                envelope=float(abs(by_hand).max()),
                model_centred=float(in_model.mean()),
                model_envelope=float(abs(in_model).max()),
            )
        )
    return tuple(shares)


def _frames(cracked: Response, direction_deg: int) -> Iterator[tuple[tuple[str, ...], float, Array]]:
    """The columns that beams join that way, with their stiffness and their place. Planted columns are left out."""
    structure, along = cracked.frame.structure, axes(direction_deg)[0]
    marks = [column.mark for column in structure.storeys[1].columns if column.mark in structure.footing_under]
    spans = [s for storey, floor in enumerate(cracked.frame.floors) for s in _spans(floor, storey, along, set(marks))]
    joined = np.zeros((len(marks), len(marks)))
    for span in (span for span in spans if span.storey):
        joined[marks.index(span.marks[0]), marks.index(span.marks[1])] = 1
    count, labels = connected_components(sparse.csr_array(joined), directed=False)
    for label in range(count):
        group = tuple(mark for mark, own in zip(marks, labels, strict=True) if own == label)
        columns = [structure.stacks[mark][1].column for mark in group]
        place = np.average([c.centre for c in columns], axis=0, weights=[_inertia_m4(c, along) for c in columns])
        own_spans = [span for span in spans if set(span.marks) <= set(group)]
        yield group, _top_stiffness(cracked, group, own_spans, along), place


def _spans(floor: Floor, storey: int, along: Array, marks: set[str]) -> Iterator[_Span]:
    layout, columns = floor.layout, floor.layout.framing.columns
    for number, beam in enumerate(layout.framing.beams):
        nodes, inertia = layout.mesh.lines[number], float(floor.inertias_m4[layout.beam_of == number].mean())
        nodes = nodes[:: 1 if beam.along @ along > 0 else -1] if abs(beam.along @ along) > 0.7071 else nodes[:0]
        held = [
            (columns[h], layout.mesh.points[n]) for n in nodes if 0 <= (h := layout.holds.of_node[n]) < len(columns)
        ]
        for (a, start), (b, end) in pairwise((column, at) for column, at in held if column.mark in marks):
            if a is not b:
                arms = float((start - a.centre) @ along), float((end - b.centre) @ along)
                skew = float(beam.along @ along) ** 2
                yield _Span(storey, (a.mark, b.mark), arms, float(np.linalg.norm(end - start)), inertia * skew)


def _inertia_m4(column: Column, along: Array) -> float:
    if column.round:
        return np.pi * column.bx_m**4 / 64
    if not column.blades:
        return float(
            column.bx_m * column.by_m / 12 * ((axes(column.angle_deg) @ along * (column.bx_m, column.by_m)) ** 2).sum()
        )
    heads = heads_at(column.centre, column.blades)
    a, b = ((heads.points - column.centre) @ along)[heads.pieces].T
    areas = np.hypot(*heads.vectors.T) * heads.thickness_m
    return float(areas @ ((a * a + a * b + b * b) / 3 + heads.thickness_m**2 / 12))


def _top_stiffness(cracked: Response, marks: tuple[str, ...], spans: list[_Span], along: Array) -> float:
    """On fixed feet. A lower frame counts as a cantilever of the same EI and of the building's height."""
    structure, e = cracked.frame.structure, cracked.stiffness.e_kn_m2
    lifts = [lift for mark in marks for lift in structure.stacks[mark]]
    top = max(lift.storey for lift in lifts)
    # A joint has its storey's sway, then its own rise and turn. The last unknown stands for the fixed feet.
    joints = {(x.column.mark, x.storey): [x.storey, top + 1 + 2 * n, top + 2 + 2 * n] for n, x in enumerate(lifts)}
    size, none = top + 1 + 2 * len(lifts), np.zeros(len(lifts) + len(spans))
    bars = Bars(
        length=np.array([lift.top_m - lift.bottom_m for lift in lifts] + [span.length_m for span in spans]),
        ea=e * np.array([lift.column.shape.area for lift in lifts] + [0.0] * len(spans)),
        gj=none,
        ei_y=none,
        ei_z=e
        * np.array(
            [cracked.stiffness.column * _inertia_m4(lift.column, along) for lift in lifts]
            + [cracked.stiffness.beam * span.inertia_m4 for span in spans]
        ),
    )
    links = np.tile(np.eye(6), (len(none), 1, 1))
    links[: len(lifts)] = np.kron(np.eye(2), [[0, 1, 0], [-1, 0, 0], [0, 0, 1]])
    links[len(lifts) :, [1, 4], [2, 5]] = np.reshape([span.arms_m for span in spans], (-1, 2))
    ends = [joints.get((x.column.mark, x.storey - 1), [size] * 3) + joints[x.column.mark, x.storey] for x in lifts]
    dofs = np.array(ends + [joints[s.marks[0], s.storey] + joints[s.marks[1], s.storey] for s in spans])
    blocks = links.transpose(0, 2, 1) @ bars.stiffness[:, PLANE][:, :, PLANE] @ links
    sway = spsolve(assemble(blocks, dofs, dofs, (size + 1,) * 2)[:size, :size], np.eye(1, size, top)[0])[top]
    heights = np.array([structure.storeys[top].elevation_m, structure.storeys[-1].elevation_m]) - structure.base_m
    return float((heights[0] / heights[1]) ** 3 / sway)
