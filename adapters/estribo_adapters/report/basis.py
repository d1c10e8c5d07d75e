"""The chapters on what the design rests on: standards, model, materials and assumptions."""

from collections.abc import Iterator
from pathlib import PureWindowsPath

from estribo.analysis.stiffness import ultimate_stiffness
from estribo.model.results import Results
from estribo.model.settings.setting import Value
from estribo.nbr import durability
from estribo.nbr.concrete import GAMMA_S, Concrete
from estribo.nbr.pile_shaft import pile_concrete, pile_cover_m
from estribo_adapters.report.blocks import Block, Heading, Paragraph, Table, note
from estribo_adapters.report.speech import Speech
from estribo_adapters.report.symbols import quantity
from estribo_adapters.report.working import material_lines

_COVERS = ("slab", "beam", "column", "soil", "column-in-soil")
_PRESENTATION = ("sheets.", "ifc.", "dxf.")


def standards(results: Results, say: Speech) -> Iterator[Block]:
    settings, structure = results.project.settings, results.project.structure
    cited = {x.clause.standard for one in results.members for x in (*one.design.limit_states, *one.design.rules)}
    used = {"NBR 6120:2019", f"NBR 6123:{settings.wind.edition}", f"NBR 6118:{settings.edition}", "NBR 6122:2019"}
    used |= {standard for standard in cited - {"NBR 6118"} if standard.startswith("NBR")}
    subjects = {name: key for name in sorted(used) if say.knows(key := name.partition(":")[0])}
    yield Table([say.heads("standards-heads"), *([name, say(key)] for name, key in subjects.items())], (1, 4), left=2)
    yield note(say("sources-note"))
    stiffness, storeys = ultimate_stiffness(settings), structure.storeys
    factors = (say.figure(each) for each in (stiffness.column, stiffness.beam, stiffness.slab, stiffness.e_kn_m2 / 1e6))
    yield Heading(say("model"), 3)
    height = say.number(storeys[-1].elevation_m - storeys[0].elevation_m, 2)
    yield Paragraph(say("model-walls" if structure.has_walls else "model-frame", len(storeys), height, *factors))
    yield Paragraph(say("conventions"))
    yield Heading(say("not-covered"), 3)
    yield from (Paragraph(say.engine(one.message)) for one in results.warnings if one.code == "out-of-scope")


def materials(results: Results, say: Speech) -> Iterator[Block]:
    settings = results.project.settings
    given, concrete = settings.concrete, Concrete.of(settings)
    ratio = say.number(durability.water_cement_max(exposure=given.exposure), 2)
    crack = say.number(durability.crack_limit_mm(exposure=given.exposure))
    aggregate = say.engine(given.aggregate), say.figure(given.aggregate_mm)
    yield Paragraph(say("concrete", say.figure(given.fck_mpa), given.exposure, ratio, crack, *aggregate))
    yield Paragraph(say("steel", say.figure(concrete.gamma_c), say.figure(GAMMA_S)))
    moduli = [
        quantity(key, value, say) for key, value in (("Eci_mpa", concrete.eci_mpa), ("Ecs_mpa", concrete.ecs_mpa))
    ]
    yield note([*material_lines(given.fck_mpa, concrete.gamma_c, say), *moduli])
    if results.project.structure.has_walls:
        yield Paragraph(say("wall-concrete"))
    if any(one.member.kind == "pile" for one in results.members):
        own, cover = pile_concrete(settings), say.figure(100 * pile_cover_m(settings))
        yield Paragraph(say("pile-concrete", say.figure(own.fck_mpa), say.figure(own.gamma_c), cover))
    measured = ((one.id, getattr(one.member, "fck_mpa", None)) for one in results.members)
    if items := [f"{member_id}: {say.figure(fck_mpa)} MPa" for member_id, fck_mpa in measured if fck_mpa]:
        yield note([say("measured-in"), *items])
    covers = [say.number(100 * durability.cover_m(exposure=given.exposure, member=kind)) for kind in _COVERS]
    yield Table([say.heads("covers-heads"), [say("cover-row"), *covers]], (2, 1, 1, 1, 2, 2))


def _typed(key: str, value: Value) -> str:
    """As a project file or `--set` takes it, so with a decimal point."""
    if isinstance(value, str):  # where a file lies on the engineer's computer is nobody's concern
        return f"{key} = {PureWindowsPath(value).name if key.endswith('_file') else value}"
    return f"{key} = {value:g}" if isinstance(value, float) else f"{key} = {str(value).lower()}"


def assumptions(results: Results, say: Speech) -> Iterator[Block]:
    settings = results.project.settings
    if results.assumptions:
        yield note(say("assumptions-note"), keep=True)
        rows = [[_typed(one.setting, one.value), say.engine(one.reason)] for one in results.assumptions]
        yield Table([say.heads("assumptions-heads"), *rows], (2, 5), left=2)
    stated = (entry for entry in settings.entries() if entry[0] in settings.given)
    if items := [_typed(key, value) for key, value, _ in stated if not key.startswith(_PRESENTATION)]:
        yield Heading(say("given"), 3)
        yield note(items)
