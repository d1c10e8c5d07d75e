"""A building of concrete walls: one sparse model of shells, slabs, beams, columns and strip footings."""
