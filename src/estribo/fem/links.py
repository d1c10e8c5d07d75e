"""Rigid links and turns of axes. Each serves stiffness, loads and force recovery alike."""

import numpy as np

from estribo.model.geometry import Array


def rigid_links(offsets: Array) -> Array:
    """Takes a node's six displacements to those of a point that far from it, shaped (link, 6, 6).

    Its transpose takes forces at the point back to the node.
    """
    links, (x, y, z) = np.tile(np.eye(6), (len(offsets), 1, 1)), offsets.T
    links[:, 0, 4], links[:, 0, 5] = z, -y
    links[:, 1, 3], links[:, 1, 5] = -z, x
    links[:, 2, 3], links[:, 2, 4] = y, -x
    return links


def plan_links(offsets: Array) -> Array:
    """The same for offsets in plan."""
    return rigid_links(np.column_stack([offsets, np.zeros(len(offsets))]))


def frames(along: Array, across: Array) -> Array:
    """Rows are local x, y and z: x lies `along`, and y as near `across` as it can."""
    normal = np.cross(along, across)
    rows = np.stack(np.broadcast_arrays(along, np.cross(normal, along), normal), axis=1)
    return rows / np.linalg.norm(rows, axis=2, keepdims=True)


def turns(frames: Array, nodes: int) -> Array:
    """Takes the six displacements of each of an element's nodes into its frame."""
    result = np.zeros((len(frames), 6 * nodes, 6 * nodes))
    for at in range(0, 6 * nodes, 3):
        result[:, at : at + 3, at : at + 3] = frames
    return result


def level_turns(vectors: Array) -> Array:
    """Into the axes of level bars that run that way in plan, of which z is up."""
    along = np.column_stack([vectors, np.zeros(len(vectors))])
    return turns(frames(along, along[:, [1, 0, 2]] * (-1, 1, 0)), 2)
