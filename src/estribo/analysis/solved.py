"""The frame's states, from which the members' forces are read."""

from dataclasses import dataclass, replace

from estribo.analysis.response import Response, State
from estribo.model.lazy import cached_property
from estribo.model.loads import LIVE_CASES, SELF_WEIGHT, SUPERIMPOSED, Combination, Loads

# The service states, in order: these four, then the frequent combinations.
SUSTAINED, OWN_WEIGHT, LIVE, PERMANENT = range(4)
FREQUENT = slice(4, None)


@dataclass(frozen=True, eq=False)
class Solved:
    loads: Loads
    gross: Response
    cracked: Response
    ultimate: State
    characteristic: State

    @cached_property
    def service(self) -> State:
        alone = [[SELF_WEIGHT], list(LIVE_CASES.values()), [SELF_WEIGHT, SUPERIMPOSED]]
        parts = [Combination(name="", factors=dict.fromkeys(cases, 1.0)) for cases in alone]
        combinations = [self.loads.quasi_permanent, *parts, *self.loads.frequent]
        return self.gross.first_order(self.gross.frame.factors(combinations))

    @cached_property
    def ultimate_names(self) -> tuple[str, ...]:
        return tuple(combination.name for combination in self.loads.ultimate)

    @cached_property
    def frequent_names(self) -> tuple[str, ...]:
        return tuple(combination.name for combination in self.loads.frequent)

    def reduced(self, state: State) -> State:
        """Less the live load that may come off the axial force of columns and footings."""
        if not self.loads.reductions:
            return state
        cases, forces = self.cracked.frame.cases, state.end_forces.copy()
        for live, relief in self.loads.reductions.items():
            axial = self.cracked.by_case.end_forces[:, [0, 6], cases.index(relief)]
            forces[:, [0, 6]] -= axial[..., None] * state.factors[cases.index(live)]
        return replace(state, end_forces=forces, superposed=False)
