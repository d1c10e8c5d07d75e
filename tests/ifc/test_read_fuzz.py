"""Damaged files give a result or a refusal, and nothing else."""

import faulthandler
import multiprocessing
import random
import re
import sys

import pytest

from awkward_models import house
from estribo.model.errors import InputError
from estribo_adapters import read_ifc as read_guarded
from estribo_adapters.ifc.read import read_ifc

NUMBERS = ["0.", "-1.", "1.E-12", "1.E+9", "-1.E+300", "1.E+999", "700.", "0.001", "7"]
VALUES = ["$", "*", "()", "''", "'x'", "0", "1.5", ".T.", ".ROOF.", "#999999", "(#1,#1)", "((1.,2.))", "IFCLABEL('x')"]
VALUE = r"#\d+(?!\d*=)|\$|'[^']*'|\.[A-Z_]+\.|(?<=[(,])\([^()]*\)"
CLASS = r"(?<==)IFC\w+"


def mutated(text: str, seed: int) -> str:
    chance = random.Random(seed)
    head, data = text.split("DATA;")

    def swap(pattern: str, new: list[str]) -> str:
        # Each class of entity is as likely as another, or points would get all the damage.
        lines = {}
        for line in chance.sample(found := list(re.finditer(r"#\d+=(\w+).*", data)), len(found)):
            if re.search(pattern, line[0]):
                lines.setdefault(line[1], line)
        line = chance.choice(list(lines.values()))
        old = chance.choice(list(re.compile(pattern).finditer(data, line.start(), line.end())))
        return data[: old.start()] + chance.choice(new) + data[old.end() :]

    references, number = re.findall(r"#\d+(?==)", data), r"-?\d+\.\d*(E[-+]?\d+)?"
    plausible = [f"{chance.uniform(-20, 20):.3f}" for _ in range(3)]
    kinds = [(number, NUMBERS), (number, plausible), (r"#\d+(?!\d*=)", references), (VALUE, ["$"]), (VALUE, VALUES)]
    kinds += [(CLASS, re.findall(CLASS, data)), (r"[^\n]{5}", ["", "(", "'"])]
    for _ in range(chance.randint(1, 3)):
        data = swap(*chance.choice(kinds))
    return head + "DATA;" + (data[: chance.randrange(len(data))] if chance.random() < 0.02 else data)


def exit_with_verdict(path):
    faulthandler.disable()
    try:
        read_ifc(path)
    except InputError:
        sys.exit(2)


@pytest.mark.skipif(sys.platform != "linux", reason="a fork is many times quicker than the reader's own new process")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize(("schema", "first"), [("IFC2X3", 0), ("IFC4", 100), ("IFC4X3", 200)])
def test_a_damaged_file_is_read_or_refused(tmp_path, schema, first):
    path = tmp_path / "house.ifc"
    text = house(path, xs=(0, 4), schema=schema).ifc.write(path).read_text(encoding="ascii")
    statuses = set()
    for seed in range(first, first + 10):
        path.write_text(mutated(text, seed), encoding="ascii")
        reader = multiprocessing.get_context("fork").Process(target=exit_with_verdict, args=(path,))
        reader.start()
        reader.join()
        if reader.exitcode < 0:  # the library crashed, which the public reader must survive
            with pytest.raises(InputError, match="damaged"):
                read_guarded(path)
        else:
            statuses.add(reader.exitcode)
    assert statuses == {0, 2}
