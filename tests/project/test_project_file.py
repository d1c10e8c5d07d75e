import re
import unicodedata
from dataclasses import fields, is_dataclass, replace
from pathlib import Path

import pytest

from buildings import box
from estribo import InputError, Settings, design
from estribo.model.architecture import DrawnBeam, DrawnColumn, DrawnSlab, Roof, Stair, Tank
from estribo.model.arrangements import ColumnBars
from estribo.model.blades import Blade
from estribo.model.geometry import Placement, Region
from estribo.model.notices import Assumption, Notice
from estribo.nbr.live_loads import USES
from estribo_adapters import read_project
from estribo_adapters.project import keys
from estribo_adapters.project.records import Record
from estribo_adapters.project.write import allowed, project_text

SAVED = Path(__file__).with_name("house_format_1.toml")
TEXT = SAVED.read_text(encoding="utf-8")
DOCS = (Path(__file__).parents[2] / "docs" / "project-file.md").read_text(encoding="utf-8")
MANUAL = "".join(page.read_text(encoding="utf-8") for page in (Path(__file__).parents[2] / "docs").glob("*.md"))


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "project.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_project(path)

    return read


def records(record):
    yield record
    for key in record.keys:
        if isinstance(inner := getattr(key.kind, "kind", key.kind), Record):
            yield from records(inner)


# A survey gives the offsets, a cap has no slope, and a strap goes with its footing.
NO_KEYS = {
    "StripFooting": {"columns", "edge_m"},
    "Column": {"off_base", "off_top"},
    "PileCap": {"edge_m"},
    "Strap": {"origin", "locked", "source_guids"},
}
TOPS = (keys.STOREY, *(key.kind.kind for key in keys.FOUNDATIONS.values()), keys.ARCHITECTURE, keys.SOURCE)
RECORDS = [found for top in TOPS for found in records(top)]


def test_a_saved_format_1_file_still_reads():
    project = read_project(SAVED)
    ground, upper, _ = project.structure.storeys
    column = ground.columns[0]
    assert (column.mark, column.bx_m, column.by_m, column.centre) == ("P1", 0.19, 0.3, (0.1, 4.42))
    assert (upper.name, upper.elevation_m, upper.slabs[2].thickness_m) == ("Superior", 3, 0.12)
    assert project.structure.footing_under["P5"].h_m == 0.4
    assert project.architecture.levels[0].rooms[1].name == "Área de serviço"
    assert (project.settings.wind.v0_m_s, project.settings.given) == (35, {"wind.v0_m_s"})


def test_a_designed_project_comes_back_equal_and_designs_alike(small_results, read):
    project = read(project_text(small_results.project))
    assert project == small_results.project
    again = design(project)
    assert again.project == project
    for first, second in zip(small_results.members, again.members, strict=True):
        assert (first.id, first.design.bars) == (second.id, second.design.bars)
        assert first.design.worst.utilisation == pytest.approx(second.design.worst.utilisation, rel=1e-6)


def test_every_kind_of_value_comes_back_exactly(read):
    project = read_project(SAVED)
    ground, *others = project.architecture.levels
    holed = Region(box(0, 0, 4, 4).outline, (box(1, 1, 2, 1 + 1 / 3).outline,))
    awkward = 'a "b" \\ # ]\n\x7f\xa0 e\u0301 \U0001f3e0'
    ground = replace(
        ground,
        rooms=(replace(ground.rooms[0], name=awkward, use="archive", height_m=2.7, region=holed),),
        walls=(replace(ground.walls[0], material="drywall", thickness_m=0.1 + 0.2),),
        stairs=(Stair(region=holed),),
        tanks=(Tank(region=holed, volume_m3=1e-7),),
        columns=(DrawnColumn(centre=(1, 2), bx_m=0.145, by_m=0.57, angle_deg=-33.3, source_guids=("a$", "b")),),
        beams=(DrawnBeam(start=(0, 0), end=(3, 0), width_m=0.07, depth_m=0.29),),
        stubs=(DrawnColumn.core([Blade(start=(0, 0), end=(3.1, 1), thickness_m=0.225)], ("c",)),),
        slabs=(DrawnSlab(region=holed, thickness_m=0.125, source_guids=("d",)),),
    )
    architecture = replace(
        project.architecture,
        levels=(ground, *others),
        roofs=(Roof(region=holed, slope_deg=30, bottom_m=6, top_m=7.5),),
        placement=Placement((333_123.456789012, 7_400_000.123456789), 37.000000001),
        warnings=(Notice(code="x", message="m", message_pt="ç", members=("P1@Térreo",)),),
        assumptions=tuple(Assumption(setting="s", value=value, reason="r") for value in (1.5, "2", True)),
    )
    changed = replace(project, architecture=architecture)
    assert read(project_text(changed)) == changed


@pytest.mark.parametrize("record", RECORDS, ids=lambda record: record.model.__name__)
def test_every_field_of_the_model_has_a_key_that_the_docs_name(record):
    assert is_dataclass(record.model)
    names = {spec.name for spec in fields(record.model) if spec.init} - NO_KEYS.get(record.model.__name__, set())
    expected = names - {"region"} | {"outline", "holes"} if "region" in names else names
    assert {key.attribute for key in record.keys} == expected
    assert [key.name for key in record.keys if f"`{key.name}`" not in MANUAL] == []


def test_the_docs_list_every_setting_and_use():
    rows = [
        f"| `{key}` | {value:g} |"
        if isinstance(value, float)
        else f"| `{key}` | {value!s} |".replace("True", "true").replace("False", "false")
        for key, value, _ in Settings().entries()
    ]
    ends = [f" {allowed(spec)} | {spec.metadata['about']} |" for _, _, spec in Settings().entries()]
    table = DOCS.split("## Settings")[1].split("\n## ")[0]
    assert re.findall(r"^\| `.*", table, re.MULTILINE) == [row + end for row, end in zip(rows, ends, strict=True)]
    assert [use for use in USES if f"`{use}`" not in DOCS] == []


def test_inferred_settings_survive_as_assumptions_until_stated(read):
    project = read_project(SAVED)
    settings = project.settings.updated({"building.use": "commercial", "structure.span_m": 7.2}, given=False)
    text = project_text(replace(project, settings=settings))
    assert read(text).settings == settings
    stated = read(text.replace("# span_m = 7.2", "span_m = 6")).settings
    assert (stated.structure.span_m, stated.given) == (6, {"wind.v0_m_s", "structure.span_m"})
    everything = read(re.sub(r"(?m)^# (\w+ = )", r"\1", text)).settings
    assert everything == replace(settings, given=frozenset(key for key, _, _ in settings.entries()))


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        TEXT.encode() + "# revisão".encode("cp1252"),
        TEXT.replace("\n", "\r\n"),
        unicodedata.normalize("NFD", TEXT).replace(" = ", "\xa0= "),
        re.sub(r'\w+ =|\[+[a-z.]+\]|"inferred"', lambda match: match[0].upper(), TEXT),
        TEXT.replace("base_m = -1.5", 'base_m = "-1,5"'),
    ],
    ids=lambda content: str(len(content)),
)
def test_however_it_is_saved_it_reads_alike(content, read):
    assert read(content) == read_project(SAVED)


def test_footings_follow_the_columns(read):
    text = re.sub(r'  \{ mark = "P6".*\n', "", TEXT)
    text = text.replace("columns = [\n", 'columns = [\n{ mark = "P9", bx_cm = 20, by_cm = 40, centre_m = [6, 0.1] },\n')
    structure = read(text).structure
    assert structure.storeys[1].column("P9").origin == "engineer"
    assert [footing.mark for footing in structure.footings] == ["S1", "S2", "S3", "S4", "S5", "S9"]
    added = structure.footing_under["P9"]
    assert (added.centre, added.a_m, added.b_m, added.base_m) == ((6, 0.1), 0.5, 0.7, -1.5)
    assert "P6" in read(text.replace('"S6",', '"S6", locked = true,')).structure.footing_under


def with_core(*blades, more=""):
    listed = ", ".join(f"{{ start_m = {a}, end_m = {b}, thickness_cm = {cm} }}" for a, b, cm in blades)
    return TEXT.replace("columns = [\n", f'columns = [\n{{ mark = "P9", {more}blades = [{listed}] }},\n')


WEB, FLANGES = ([10, 0], [12, 0], 20), [([10, 0], [10, 1.5], 20), ([12, 0], [12, 1.5], 20)]


def test_a_core_is_given_by_its_blades_and_comes_back_equal(read):
    project = read(with_core(WEB, *FLANGES, more="locked = true, "))
    core = project.structure.storeys[1].column("P9")
    web, flanges = 2.2 * 0.2, 2 * 1.4 * 0.2
    assert core.shape.area == pytest.approx(web + flanges)
    assert core.centre == pytest.approx((11, flanges * 0.8 / (web + flanges)))
    assert (core.locked, core.origin) == (True, "engineer")
    assert project.structure.footing_under["P9"].shape.covers(core.shape)
    assert read(project_text(project)) == project


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_core(WEB, more="bx_cm = 20, "), "bx_cm does not go with blades"),
        (with_core(WEB, more="centre_m = [0, 0], "), "centre_m does not go with blades"),
        (with_core(), "blades is a list of 0; give one or more"),
        (with_core(([10, 0], [12, 0], 0.2)), "blades.thickness_cm is 0.2; .* centimetres"),
        (with_core(([10, 0], [10, 0], 20)), "blades hold one with no length"),
        (with_core(WEB, ([11, 0], [13, 0], 20)), "blades hold two that lie on one another"),
        (with_core(WEB, ([10, 0.1], [10, 1.5], 20)), "blades are not all joined: .* not on its face"),
    ],
    ids=lambda value: str(len(value)),
)
def test_a_slip_in_a_core_is_refused(text, message, read):
    line = text.count("\n", 0, text.index('"P9"')) + 1
    with pytest.raises(InputError, match=f"line {line}: P9@Térreo: {message}"):
        read(text)


def with_column(keys):
    return TEXT.replace("columns = [\n", f'columns = [\n{{ mark = "P9", centre_m = [10, 0], {keys} }},\n')


def test_a_round_column_with_typed_bars_and_a_measured_fck_comes_back_equal(read):
    bars = "{ count = 7, diameter_mm = 12.5, tie_mm = 6.3, tie_pitch_cm = 12.5, cross_ties = false }"
    project = read(with_column(f"diameter_cm = 35, fck_mpa = 17.5, bars = {bars}"))
    column = project.structure.storeys[1].column("P9")
    assert (column.round, column.bx_m, column.by_m, column.fck_mpa) == (True, 0.35, 0.35, 17.5)
    assert column.bars == ColumnBars(count=7, diameter_mm=12.5, tie_mm=6.3, tie_pitch_m=0.125, cross_ties=False)
    assert f"diameter_cm = 35, centre_m = [10, 0], bars = {bars}, fck_mpa = 17.5" in project_text(project)
    assert read(project_text(project)) == project


BOX = "bx_cm = 20, by_cm = 40, "


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_column(BOX + "diameter_cm = 30"), "bx_cm does not go with diameter_cm"),
        (with_column(BOX + "fck_mpa = 250"), "fck_mpa is 250; give a number from 5 to 90 MPa"),
        (with_column(BOX + "bars = 8"), "bars is 8; give a table with the keys count"),
        (with_column(BOX + "bars = { count = 8 }"), "bars.diameter_mm is missing"),
        (with_column(BOX + "bars = { count = 8, diameter_mm = 1.6 }"), "bars.diameter_mm is 1.6; .* 6.3 to 40 mm"),
        (with_column(BOX + "bars = { count = 8.5, diameter_mm = 16 }"), "bars.count is 8.5; give a whole number"),
        (with_column(BOX + "bars = { count = 7, diameter_mm = 16 }"), "bars number 7, .* even count"),
        (with_column(BOX + "bars = { diameter_mm = 16 }"), "bars need exactly one of"),
        (with_column(BOX + "bars = { count = 8, pitch_cm = 10, diameter_mm = 16 }"), "bars need exactly one of"),
        (with_column(BOX + "bars = { along_x = 3, diameter_mm = 16 }"), "bars need both along_x and along_y"),
        (with_column("diameter_cm = 30, bars = { along_x = 3, along_y = 3, diameter_mm = 16 }"), "bars of a round"),
        (with_core(WEB, more="bars = { count = 8, diameter_mm = 16 }, "), "bars of a core are given by their pitch"),
    ],
    ids=lambda value: str(len(value)),
)
def test_a_slip_in_a_columns_bars_is_refused(text, message, read):
    line = text.count("\n", 0, text.index('"P9"')) + 1
    with pytest.raises(InputError, match=f"line {line}: P9@Térreo: {message}"):
        read(text)


def with_beam(bars):
    return TEXT.replace('"V105", ', f'"V105", bars = {bars}, ')


def test_a_beam_with_typed_bars_comes_back_equal(read):
    bottom = "[{ count = 2, diameter_mm = 10 }, { span = 2, count = 3, diameter_mm = 16 }]"
    bars = f'{{ bottom = {bottom}, top = {{ support = "P3", count = 2, diameter_mm = 20 }}, stirrups = {STIRRUPS} }}'
    project = read(with_beam(f"{bars}, fck_mpa = 22"))
    beam = project.structure.members["V105@Superior"]
    assert (beam.fck_mpa, beam.bars.bottom[1].span, beam.bars.top[0].support) == (22, 2, "P3")
    assert (beam.bars.stirrups[0].pitch_m, beam.bars.stirrups[0].legs) == (0.125, 4)
    assert f"bars = {bars}, fck_mpa = 22" in project_text(project)


STIRRUPS = "{ diameter_mm = 6.3, pitch_cm = 12.5, legs = 4 }"


@pytest.mark.parametrize(
    ("bars", "message"),
    [
        ("{}", "bars are empty"),
        ("{ count = 3, diameter_mm = 16 }", "bars.count is not a key here"),
        ('{ bottom = "3 x 16" }', "bars.bottom is .* give a table with the keys span, count"),
        ("{ top = { span = 1, count = 2, diameter_mm = 10 } }", "bars.top.span is not a key here"),
        ("{ bottom = [{ count = 1, diameter_mm = 10 }] }", "bars.bottom.count is 1; give a whole number from 2"),
        ("{ stirrups = { diameter_mm = 5, pitch_cm = 0.15 } }", "bars.stirrups.pitch_cm .* centimetres"),
        ("{ stirrups = { diameter_mm = 5, pitch_cm = 15, legs = 3 } }", "bars give stirrups 3 legs"),
        (f"{{ stirrups = [{STIRRUPS}, {STIRRUPS}] }}", "bars give stirrups twice for the whole beam"),
    ],
)
def test_a_slip_in_a_beams_bars_is_refused(bars, message, read):
    line = TEXT.count("\n", 0, TEXT.index('"V105"')) + 1
    with pytest.raises(InputError, match=f"line {line}: V105@Superior: {message}"):
        read(with_beam(bars))


def test_a_column_that_starts_on_a_beam_has_no_footing(read):
    structure = read(re.sub(r'  \{ mark = "P5".*\n', "", TEXT, count=2)).structure
    assert [column.mark for column in structure.planted(1)] == ["P5"]
    assert "P5" not in structure.footing_under


def test_the_architecture_may_be_left_out(read):
    project = read(TEXT.split("# ARCHITECTURE")[0])
    assert (project.architecture.levels, project.structure) == ((), read_project(SAVED).structure)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("bx_cm = 50", "bx_cn = 50", "P2@Térreo: bx_cn is not a key here; the nearest is 'bx_cm'"),
        ("bx_cm = 50", "bx_cm = 0.5", "P2@Térreo: bx_cm is 0.5; .* centimetres, not metres"),
        ("bx_cm = 50", "bx_cm = nan", "bx_cm is NaN; give a number from 5"),
        ("bx_cm = 50", "bx_cm = -50", "bx_cm is -50; give a number from 5"),
        ("bx_cm = 50", "bx_cm = 1e999", "give a number from 5"),
        ("bx_cm = 50", 'bx_cm = "50 cm"', "no unit"),
        ("bx_cm = 50", "bx_cm = true", "bx_cm is true; give a number"),
        ("bx_cm = 50", "bx_cm = 50,5", "not valid TOML.*decimals take a point"),
        ("bx_cm = 50", "bx_cm = 50, BX_CM = 60", "bx_cm is given twice"),
        ("bx_cm = 50, ", "", "P2@Térreo: bx_cm is missing"),
        ("[3.7, 0.165]", "[3,7, 0,5]", "P5@Térreo: centre_m is a list of 4; give a point"),
        ('"V105", ', '"V105", locked = "yes", ', "V105@Superior: locked is .* true, false"),
        ('"V105"', '" "', "mark is .* give a name"),
        (
            '"V205", width_cm = 14, depth_cm = 35, start_m = [8.1,',
            '"V205", width_cm = 14, depth_cm = 35, start_m = [810,',
            "V205@Cobertura reaches .* in m",
        ),
        ("[[0.6, -1.1], [3.2, -1.1], [3.2, 0.1]", "[[3.2, -1.1], [0.6, -1.1], [3.2, 0.1]", "L103.* crosses itself"),
        ("h_cm = 40, edge_cm = 30", "h_cm = 40, edge_cm = 45", "S5@Térreo: edge_cm is more than h_cm"),
        ('name = "Superior"', 'name = "Primeiro"', "Primeiro: name differs from .* 'Superior'"),
        ('"Varanda"', '"Varanda", use = "veranda"', "Varanda@Superior: use is .* home-balcony"),
        ("# fck_mpa = 30", "fck = 30", "concrete.fck is not a key here; the nearest is 'fck_mpa'"),
        ("# fck_mpa = 30", "fck_mpa = 300", "concrete.fck_mpa is '300'; give a number from 20 to 90"),
        ("[soil]", "[soils]", "soils is not a key here; the nearest is 'soil'"),
        ("format = 1", "format = 2\nnovelty = 1", "format is 2, newer .* upgrade"),
    ],
)
def test_a_slip_is_refused_with_its_line_key_and_remedy(old, new, message, read):
    line = TEXT.count("\n", 0, TEXT.index(old)) + 1
    with pytest.raises(InputError, match=rf"project\.toml, line {line}: .*{message}"):
        read(TEXT.replace(old, new, 1))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("[project]\nname = 'x'", "no Estribo project"),
        ("format = 1", "storeys are missing"),
        ("format = 1\nstoreys = [1]", "line 2: storeys is 1; give a table"),
        (TEXT[: TEXT.index("V103")], "not valid TOML"),
        (bytes(range(256)), "not valid TOML"),
    ],
    ids=lambda value: str(len(value)),
)
def test_what_is_no_project_is_refused(content, message, read):
    with pytest.raises(InputError, match=rf"project\.toml.*{message}"):
        read(content)
