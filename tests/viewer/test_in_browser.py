"""viewer.html in headless Chromium, used with the mouse and the keyboard.

It is one test, in steps, so that one browser serves however the suite is shared among processes.
"""

import io
import json
from base64 import b64decode
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from scipy.spatial import KDTree
from scipy.stats.qmc import Sobol
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

from browser import BROWSER, DRIVER, chromium, open_viewer, settle
from buildings import frame
from estribo import check, design
from estribo.model.bar_moves import Spring
from estribo.model.checks import Design
from estribo_adapters import write_outputs
from estribo_adapters.language import translated
from wall_buildings import one_room

pytestmark = pytest.mark.skipif(not (BROWSER and DRIVER), reason="Chromium and chromedriver are not on the PATH")

NAME = "</script></title><b>=1+1</b> %%c D'Ávila $name {x} \\n Жилой"
STOREY = '<img src=x onerror="alert(1)">$&'
BACKGROUND = (241, 243, 246)


class Page:
    def __init__(self, driver, results, folder, lang):
        write_outputs(results, folder, only=["viewer"], lang=lang)
        self.driver, self.results, self.js = driver, results, driver.execute_script
        self.json = json.loads((folder / "results.json").read_text(encoding="utf-8"))
        self.members = {member["id"]: member for member in self.json["members"]}
        driver.get_log("performance")
        open_viewer(driver, folder / "viewer.html")

    def __getitem__(self, selector):
        return self.driver.find_element("css selector", selector)

    def rows(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(r => [...r.children].map(c => c.textContent))"
        return self.js(script, selector)

    def picture(self):
        """The canvas alone, read back before the browser clears it."""
        url = self.js("const {view} = viewer.stage; view.moving = 0; view.draw(); return view.canvas.toDataURL()")
        return np.array(Image.open(io.BytesIO(b64decode(url.partition(",")[2]))).convert("RGB")).astype(int)

    def drawn(self):
        return abs(self.picture() - BACKGROUND).max(axis=2) > 8

    def place(self, point):
        return self.js("return viewer.stage.view.project(new THREE.Vector3(...arguments[0])).slice(0, 2)", point)

    def click(self, point):
        settle(self.driver)
        (x, y), canvas = self.place(point), self["#scene"]
        offsets = round(x - canvas.size["width"] / 2), round(y - canvas.size["height"] / 2)
        ActionChains(self.driver, 0).move_to_element_with_offset(canvas, *offsets).click().perform()

    def find(self, text):
        self["#search"].clear()
        self["#search"].send_keys(text + Keys.ENTER)
        assert self["#heading h3"].text.endswith(text)

    def assert_quiet(self):
        assert [entry for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"] == []
        events = (json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance"))
        asked = {event["params"]["request"]["url"] for event in events if event["method"].endswith("requestWillBeSent")}
        assert asked - {"data:,"} == {self.driver.current_url}


def number(text):
    return float(text.split()[0].replace(",", "."))


def test_the_viewer_in_a_browser(tmp_path, small_results):
    with chromium(1100, 520) as driver:
        page = Page(driver, with_shifts(design(hostile_frame())), tmp_path / "frame", "en")
        names_stay_text(page)
        a_click_shows_the_checks_of_results_json(page)
        bars_lie_where_they_were_placed(page, f"V1@{STOREY}", f"P1@{STOREY}")
        filters_hide(page)
        the_deformed_shape_moves(page)
        the_mouse_orbits_pans_and_zooms(page)
        page.assert_quiet()

        page = Page(driver, spoiled(small_results), tmp_path / "house", "pt")
        failures_stand_out(page)
        the_architecture_is_a_ghost(page)
        solids_hold_the_concrete(page)
        page.assert_quiet()

        page = Page(driver, design(one_room()), tmp_path / "walls", "pt")
        a_wall_shows_its_mesh(page)
        page.assert_quiet()

        slender = frame([0, 9], [0, 9], storeys=8, column=(0.19, 0.19), beam=(0.14, 0.3), slab=0.2)
        page = Page(driver, check(slender), tmp_path / "unstable", "en")
        an_unstable_building_has_no_deformed_shape(page)
        page.assert_quiet()
        without_webgl_the_list_works(page, tmp_path / "frame" / "viewer.html")


def hostile_frame():
    project = frame([0, 5], [0, 4])
    (ground, top), (lower, upper) = project.structure.storeys, project.architecture.levels
    return replace(
        project,
        structure=replace(project.structure, storeys=(ground, replace(top, name=STOREY))),
        architecture=replace(project.architecture, name=NAME, levels=(lower, replace(upper, name=STOREY))),
    )


def with_shifts(results):
    """The first stirrups of each set moved aside, and the feet of the columns' bars sprung."""
    changes = {
        "stirrup": {"shifts": ((0.02, 0, 0), (-0.01, 0, 0))},
        "main": {"springs": (Spring(0.0, 0.4, 0.3, ((0, 0.015, 0),)),)},
    }

    def shifted(one):
        bars = tuple(replace(bars, **changes.get(bars.role, {})) for bars in one.design.bars)
        return replace(one, design=replace(one.design, bars=bars))

    return replace(results, members=tuple(map(shifted, results.members)))


def spoiled(results):
    """Checked with a beam's bottom bars taken out, and with a column that no method covers."""
    beam, column = (
        next(one.id for one in reversed(results.members) if one.member.kind == kind) for kind in ("beam", "column")
    )
    kept = (x for x in results.project.bars if (x.host, x.role) != (beam, "bottom"))
    checked = check(replace(results.project, bars=tuple(kept)))
    members = (replace(x, design=Design(unchecked="too slender")) if x.id == column else x for x in checked.members)
    return replace(checked, members=tuple(members))


def names_stay_text(page):
    assert page.driver.title == page["#name"].text == NAME
    assert Select(page["#highest"]).first_selected_option.text == STOREY
    assert f"L1@{STOREY}" in page["#list"].text
    assert page.js("return [document.images.length, document.scripts.length, byId('name').children.length]") == [
        0,
        3,
        0,
    ]


def a_click_shows_the_checks_of_results_json(page):
    for mark, point in (("L1", (2.5, 2, 3)), ("P2", (5, 0, 1.5)), ("V1", (2.5, -0.09, 2.75))):
        page.click(point)
        member = page.members[f"{mark}@{STOREY}"]
        assert page["#heading h3"].text == f"{member['kind'].capitalize()} {member['id']}"
        assert f"Passes Utilisation {member['utilisation']:.3f}" in page["#heading"].text
        rows = page.rows("#details .checks tbody tr")
        shown = {cells[0].lower(): (cells[1:], under) for cells, (under,) in zip(rows[::2], rows[1::2], strict=True)}
        assert len(rows) == 2 * len(member["checks"]) > 0
        for one in member["checks"]:
            (demand, capacity, unit, used), under = shown[one["name"].lower()]
            assert [number(demand), number(capacity)] == pytest.approx([one["demand"], one["capacity"]], 5e-4, 1e-6)
            assert (unit.replace("·", ".").replace("²", "2"), used) == (one["unit"], f"{one['utilisation']:.3f}")
            assert under.startswith(one["clause"]) and under.endswith(one["combination"])
        bars = page.rows("#details .bars tbody tr")
        assert sum(int(row[2]) for row in bars) == sum(each["count"] for each in member["bars"])
        assert sum(number(row[6]) for row in bars) == pytest.approx(member["steel_kg"], abs=0.05 * len(bars))
    assert "Largest design values" in page["#details"].text
    assert f"Vd = {member['forces']['Vd_kN']:.4g} kN" in page["#details"].text
    page.click((-1, 0, 4.5))
    assert page["#summary"].is_displayed() and not page["#member"].is_displayed()


def bars_lie_where_they_were_placed(page, *ids):
    for one in (one for one in page.results.members if one.id in ids):
        page.find(one.id)
        drawn = page.js("return barLines(viewer.data, viewer.state.chosen).map(b => b.points.map(p => p.toArray()))")
        placed = [line for bars in one.design.bars for line in bars.lines]
        assert len(drawn) == len(placed)
        for line in placed:
            assert min(abs(other - line).max() for other in drawn if len(other) == len(line)) < 5e-4
        # Once bent, they are as long as they are cut.
        length = "p.slice(1).reduce((sum, q, i) => sum + q.distanceTo(p[i]), 0)"
        bent = "barLines(viewer.data, viewer.state.chosen).map(b => bent(b.points, b.radius))"
        cut = [bars.length_m for bars in one.design.bars for _ in range(bars.count)]
        assert page.js(f"return {bent}.map(p => {length})") == pytest.approx(cut, abs=0.012)

    def blue():
        red, _, blue = page.picture().transpose(2, 0, 1)
        return (blue - red > 60).sum()

    page["#isolate"].click()
    assert blue() > 100
    page["#roles [name=stirrup]"].click()
    assert blue() == 0
    page["#search"].send_keys(Keys.ESCAPE)
    assert page["#summary"].is_displayed()


def filters_hide(page):
    whole = page.drawn().sum()
    assert whole > 10_000
    page["[name=slab]"].click()
    page.click((2.5, 2, 3))
    assert "L1@" not in page["#list"].text and not page["#heading"].text.startswith("Slab")
    page["#search"].send_keys(Keys.ESCAPE)
    page["[name=architecture]"].click()
    assert page.drawn().sum() < 0.9 * whole
    page["[name=slab]"].click()

    Select(page["#highest"]).select_by_index(0)
    assert STOREY not in page["#list"].text and "S1@N0" in page["#list"].text
    assert page.js("return viewer.stage.bounds.max.z") == 0
    for kind in ("column", "beam", "footing"):
        page[f"[name={kind}]"].click()
    assert not page.drawn().any()
    for kind in ("column", "beam", "footing"):
        page[f"[name={kind}]"].click()
    page["#all-storeys"].click()


def the_deformed_shape_moves(page):
    for index, stated in enumerate(page.json["displacements"]):
        Select(page["#mode"]).select_by_index(index + 1)
        assert number(page["#largest b"].text) == pytest.approx(1000 * stated["largest_m"], rel=5e-4)
        assert page["#largest button"].text == stated["member"] and stated["combination"] in page["#largest"].text
        moved = np.reshape(page.js("return Array.from(viewer.stage.deformed.model.moved.array)"), (-1, 3))
        way = page.results.deformed.loadings[index].way
        assert (moved @ way).max() == pytest.approx(stated["largest_m"], rel=1e-3)
    assert stated["largest_m"] == page.json["stability"][-1]["top_drift_m"]

    # Seen from the front, the top goes to the right by the drift times the factor.
    Select(page["#mode"]).select_by_index(2)
    page["#view-front"].click()
    edges = []
    for key in (Keys.HOME, Keys.END):
        page["#scale"].send_keys(key)
        edges.append(page.drawn()[round(page.place((0, 0, 2.8))[1])].argmax())
    sway_m = number(page["#times"].text[2:]) * page.json["stability"][0]["top_drift_m"]
    assert edges[1] - edges[0] == pytest.approx(page.place((sway_m, 0, 3))[0] - page.place((0, 0, 3))[0], rel=0.1)
    Select(page["#mode"]).select_by_index(0)


def the_mouse_orbits_pans_and_zooms(page):
    def after(actions):
        actions.perform()
        settle(page.driver)
        return np.array([page.place(point) for point in ((0, 2, 1), (5, 2, 1))])

    def mouse():
        return ActionChains(page.driver, 0).move_to_element(page["#scene"])

    start = after(mouse())
    panned = after(mouse().key_down(Keys.SHIFT).click_and_hold().move_by_offset(30, 20).release().key_up(Keys.SHIFT))
    assert panned - start == pytest.approx(np.array([[30, 20]] * 2), abs=1)
    zoomed = after(mouse().scroll_from_origin(ScrollOrigin.from_element(page["#scene"]), 0, -120))
    assert np.ptp(zoomed[:, 0]) > 1.1 * np.ptp(panned[:, 0])
    turned = after(mouse().click_and_hold().move_by_offset(150, 0).release())
    assert np.ptp(turned[:, 0]) < 0.7 * np.ptp(zoomed[:, 0]) and not page["#member"].is_displayed()

    # Where frames are slow it moves as a coarse draft, and is drawn whole when it rests.
    width = "const {view} = viewer.stage; return view.canvas.width / view.canvas.clientWidth"
    assert page.js(f"{{const {{view}} = viewer.stage; view.times = [99, 99]; view.move(); view.draw()}} {width}") < 0.51
    WebDriverWait(page.driver, 30, 0.1).until(lambda _: page.js(width) == 1)


def failures_stand_out(page):
    by_status = {key: [x for x in page.members.values() if x["status"] == key] for key in ("fail", "unchecked")}
    assert page["#verdict .badge"].text == "NÃO PASSA"
    listed = page.js("return [...byId('list').children].map(button => button.childNodes[1]?.textContent)")
    for status, members in by_status.items():
        assert members and page[f"label:has([name={status}]) > :last-child"].text == str(len(members))
        assert {listed.pop(0) for _ in members} == {member["id"] for member in members}

    page["#list button"].click()
    failing = page.members[page["#heading h3"].text.partition(" ")[2]]
    remedies = {translated(one["remedy"], "pt") for one in failing["checks"] if "remedy" in one}
    assert {row[0] for row in page.rows("#details .failing tr:last-child")} == {f"O que fazer: {x}" for x in remedies}
    page.find(by_status["unchecked"][0]["id"])
    assert f"NÃO VERIFICADO {translated(by_status['unchecked'][0]['reason'], 'pt')}" in page["#heading"].text
    page["#back"].click()

    # Each has a pattern as well as a colour: dark stripes on red, and white squares on purple.
    page.js("viewer.change({architecture: false, hidden: new Set([0, 1, 2, 3, 4])})")
    red, green, blue = page.picture().transpose(2, 0, 1)
    is_red, is_dark = (red > 150) & (green < 50), (red < 45) & (green < 10)
    is_purple, is_grey = (blue > 130) & (green < 80), (red == green) & (green == blue) & (red > 180)
    assert min(is_red.sum(), is_dark.sum(), is_purple.sum(), is_grey.sum()) > 20


def the_architecture_is_a_ghost(page):
    page["[name=fail]"].click()
    page["[name=unchecked]"].click()
    assert not page.drawn().any()
    page.js("viewer.change({architecture: true})")
    picture = page.picture()
    assert (picture != BACKGROUND).any(axis=2).sum() > 10_000 and np.median(picture.min(axis=2)) > 220


def solids_hold_the_concrete(page):
    """Each member's triangles close round its volume: a line through it meets them where it enters and leaves."""
    bodies = page.js("return viewer.stage.pieces.map(({body}) => [body.points, body.faces])")
    for one, (points, faces) in zip(page.results.members, bodies, strict=True):
        corners = np.reshape(points, (-1, 3))[np.reshape(faces, (-1, 3))] / 1000
        assert volume_m3(corners) == pytest.approx(page.members[one.id]["concrete_m3"], rel=0.05), one.id


def volume_m3(triangles):
    """By upright rays at random places, each of which is in the solid between every other pair of crossings."""
    low, high = triangles.min(axis=(0, 1))[:2], triangles.max(axis=(0, 1))[:2]
    rays, sides = low + Sobol(2, seed=0).random(1024) * (high - low), triangles[:, 1:] - triangles[:, :1]
    lying = abs(np.linalg.det(sides[..., :2])) > 1e-9
    shares = np.einsum("rtx,txs->rts", rays[:, None] - triangles[lying, 0, :2], np.linalg.inv(sides[lying, :, :2]))
    heights = triangles[lying, 0, 2] + (shares * sides[lying, :, 2]).sum(axis=2)
    met = np.sort(np.where((shares >= 0).all(axis=2) & (shares.sum(axis=2) <= 1), heights, np.nan), axis=1)
    return np.nansum(met * (-1.0) ** np.arange(1, met.shape[1] + 1), axis=1).mean() * np.prod(high - low)


def a_wall_shows_its_mesh(page):
    page.click((3, -0.05, 1.5))
    wall = next(one for one in page.results.members if page["#heading h3"].text == f"Parede {one.id}")
    assert wall.member.mark == "PAR2"
    rows = page.rows("#details .bars tbody tr")
    assert sum(int(row[2]) for row in rows if row[1].startswith("tela")) == len(wall.design.meshes) > 0
    wires = page.js("return barLines(viewer.data, viewer.state.chosen).filter(bar => bar.role === 'mesh')")
    ends = np.array([[[point[axis] for axis in "xyz"] for point in wire["points"]] for wire in wires])
    areas = np.pi * np.array([wire["diameter"] for wire in wires]) ** 2 / 4
    assert 7850 * areas @ np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) == pytest.approx(wall.mesh_kg, rel=0.01)
    corners = np.concatenate([piece.corners for piece in wall.design.meshes])
    assert KDTree(ends.reshape(-1, 3)).query(corners)[0].max() < 0.08
    page["#back"].click()
    Select(page["#mode"]).select_by_index(3)
    page["#scale"].send_keys(Keys.HOME)
    still = page.drawn()
    page["#scale"].send_keys(Keys.END)
    assert (page.drawn() != still).sum() > 1000


def an_unstable_building_has_no_deformed_shape(page):
    assert page.json["displacements"] == [] and len(Select(page["#mode"]).options) == 1
    assert page["#verdict .badge"].text == "FAILS" and "There is no deformed shape" in page["#summary"].text
    page.click((4.5, 4.5, 24))
    assert page["#heading"].text.startswith("Slab L1@N8\nUNCHECKED") and page.drawn().any()


def without_webgl_the_list_works(page, path):
    script = {"source": "HTMLCanvasElement.prototype.getContext = () => null"}
    page.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", script)
    open_viewer(page.driver, path)
    page.find("S2@N0")
    assert "no WebGL" in page["main"].text and page.rows("#details .checks tbody tr")
