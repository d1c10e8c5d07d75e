"""What a revision changed."""

from dataclasses import dataclass

from estribo.model.structure import Project


@dataclass(frozen=True)
class Change:
    storey: str  # empty if it is the whole building's
    text: str
    mark: str = ""  # of its member, if it has one


@dataclass(frozen=True, kw_only=True)
class Revision:
    project: Project
    architecture: tuple[Change, ...]
    structure: tuple[Change, ...]
    conflicts: tuple[Change, ...]  # for the engineer to settle
    keeps_bars: bool  # no member has changed, so those placed still fit
