"""Past a limit the reader refuses, before the mesher or the memory gives way."""

import gzip
import subprocess
import sys
import zipfile

import pytest
from shapely import box

from awkward_models import house
from estribo import InputError
from estribo.pipeline import lay_out
from estribo_adapters import read_ifc as read_guarded
from estribo_adapters.ifc import guard, limits
from estribo_adapters.ifc.read import read_ifc


@pytest.fixture
def model(tmp_path):
    return house(tmp_path / "house.ifc", xs=(0, 4))


def test_a_small_archive_that_unpacks_to_a_great_deal_is_refused(tmp_path):
    data = b"ISO-10303-21;" + b" " * 21 * 2**20
    (tmp_path / "a.ifc.gz").write_bytes(gzip.compress(data, 1))
    with zipfile.ZipFile(tmp_path / "a.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.ifc", data)
    for name in ("a.ifc.gz", "a.ifczip"):
        with pytest.raises(InputError, match=f"{name}: it is too large: it unpacks to more than"):
            read_ifc(tmp_path / name)


@pytest.mark.parametrize(
    ("limit", "most", "named"),
    [("FILE_MB", 0.001, "MB"), ("ENTITIES", 50, "entities"), ("ELEMENTS", 5, "walls"), ("STOREYS", 1, "storeys")],
)
def test_each_count_has_a_limit(model, monkeypatch, limit, most, named):
    monkeypatch.setattr(limits, limit, most)
    with pytest.raises(InputError, match=rf"house\.ifc: it is too large: .* limit of \d+ {named}"):
        model.read()


def nest(model, depth, copies):
    """Returns the innermost representation, and the item that holds them all."""
    file, wall = model.ifc.file, model.ifc.file.by_type("IfcWall")[0]
    (body,) = wall.Representation.Representations
    origin = file.by_type("IfcAxis2Placement3D")[0]
    move = file.create_entity("IfcCartesianTransformationOperator3D", LocalOrigin=origin.Location)
    shapes = []
    for _ in range(depth):
        shapes.append(file.create_entity("IfcShapeRepresentation", body.ContextOfItems, "Body", "", body.Items))
        source = file.create_entity("IfcRepresentationMap", origin, shapes[-1])
        body.Items = [file.create_entity("IfcMappedItem", source, move) for _ in range(copies)]
    return shapes[0], body.Items[0]


@pytest.mark.parametrize(("depth", "copies", "fault"), [(70, 1, "64 deep"), (30, 2, "100,000 copies")])
def test_mapped_items_may_nest_only_so_far(model, depth, copies, fault):
    nest(model, depth, copies)
    with pytest.raises(InputError, match=f"mapped items are nested beyond the limit of {fault}"):
        model.read()


def test_modest_nesting_is_read(model):
    nest(model, 10, 1)
    assert len(model.read().levels[0].walls) == 4


@pytest.mark.parametrize("what", ["mapped items", "placements", "parts"])
def test_a_loop_is_refused(model, what):
    wall = model.ifc.file.by_type("IfcWall")[0]
    if what == "mapped items":
        inner, outer = nest(model, 2, 1)
        inner.Items = [outer]
    elif what == "placements":
        model.ground.ObjectPlacement.PlacementRelTo = wall.ObjectPlacement
    else:
        model.ifc.root("IfcRelAggregates", RelatingObject=wall, RelatedObjects=[wall])
    with pytest.raises(InputError, match=f"its {what} form a loop at #"):
        model.read()


def test_a_stray_or_misshapen_wall_is_listed(model):
    model.add("IfcWall", box(5000, 0, 5004, 0.2), 0, 3, "Perdida")
    model.add("IfcWall", box(6, 0, 9, 3), 0, 3, "Maciço")
    (notice,) = model.read().warnings
    assert notice.code == "unread-element"
    assert all(words in notice.message for words in ("Perdida", "far from the building", "Maciço"))


@pytest.mark.parametrize(("unit", "prefix"), [("mm", None), ("cm", None), ("m", "MILLI")])
def test_a_wrong_unit_is_named(tmp_path, unit, prefix):
    model = house(tmp_path / "house.ifc", xs=(0, 4), unit=unit)
    model.ifc.file.by_type("IfcSIUnit")[0].Prefix = prefix
    with pytest.raises(InputError, match="unit of length"):
        lay_out(model.read())


def test_a_crash_of_the_library_is_a_refusal(model):
    text = model.ifc.write(model.path).read_text(encoding="ascii")
    curve = next(line for line in text.splitlines() if "=IFCPOLYLINE(" in line)
    number = curve.partition("=")[0]
    looped = f"{number}=IFCCOMPOSITECURVE((#99999),.F.);\n#99999=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{number});"
    model.path.write_text(text.replace(curve, looped), encoding="ascii")
    with pytest.raises(InputError, match=r"house\.ifc: .*damaged"):
        read_guarded(model.path)
    command = [sys.executable, "-m", "estribo_adapters.cli", "design", model.path, "-o", model.path.parent / "out"]
    done = subprocess.run(command, capture_output=True, text=True)  # the command may fork where a library may not
    assert (done.returncode, "damaged" in done.stderr) == (2, True)


def test_a_bug_in_the_reader_is_not_blamed_on_the_file(model, monkeypatch):
    failed = subprocess.CompletedProcess(
        [], 1, guard._STARTED, b"Traceback (most recent call last):\nZeroDivisionError"
    )
    monkeypatch.setattr(guard.subprocess, "run", lambda *_, **__: failed)
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        read_guarded(model.path)


@pytest.mark.parametrize("executable", ["", "freecad", "python-that-is-gone"])
def test_a_program_with_no_python_to_start_reads_the_model_itself(model, monkeypatch, executable):
    expected = model.read()
    monkeypatch.setattr(sys, "executable", executable)
    assert read_guarded(model.path) == expected


def test_a_noisy_start_and_an_odd_search_path_do_no_harm(model, monkeypatch, tmp_path):
    expected = model.read()
    (tmp_path / "sitecustomize.py").write_text("print('hello', flush=True)", encoding="ascii")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(sys, "path", [*sys.path, tmp_path])
    monkeypatch.delattr("estribo_adapters.ifc.read.read_ifc")  # so that only the child can read it
    assert read_guarded(model.path) == expected


@pytest.mark.parametrize(
    ("sound", "damaged"),
    [(".AREAUNIT.,$", ".AREAUNIT.,(#1,#1)"), ("1.E-05,#4,$", "1.E-05,#4,#4")],
    ids=["unit", "north"],
)
def test_damage_that_only_the_writers_would_meet_is_refused_at_once(model, sound, damaged):
    text = model.ifc.write(model.path).read_text(encoding="ascii")
    model.path.write_text(text.replace(sound, damaged), encoding="ascii")
    with pytest.raises(InputError, match="has no valid (Prefix|TrueNorth)"):
        read_ifc(model.path)
