// What is drawn: the structure or its deformed shape, the architecture round it, and the chosen member with its bars.

const FOUNDATIONS = ["footing", "pile_cap", "pile"];

// Objects are drawn in the order given.
function sceneOf(...objects) {
  const scene = new THREE.Scene();
  objects.forEach((object, renderOrder) => scene.add(Object.assign(object, { renderOrder, frustumCulled: false })));
  return scene;
}

class Stage {
  constructor(data, onPick) {
    this.data = data;
    this.view = new View(
      byId("scene"),
      "#f1f3f6",
      (view) => this.paint(view),
      (x, y) => onPick(this.pick(x, y)),
    );
    this.closeUp = new View(byId("close-up"), "#e4e8ee", (view) => this.paintChosen(view));
    [this.states, this.ghostStates] = [data.members, data.storeys].map((each) => stateTexture(each.length));
    this.materials = makeMaterials(this.states, this.ghostStates);
    this.pieces = data.members.map(({ body, datum, number }) => ({ body: bodyOf(data.pool[body]), datum, number }));
    this.boxes = this.pieces.map(boxOf);
    const walls = data.ghost.map(([number, datum, body]) => ({ body: bodyOf(data.pool[body]), datum, number }));
    this.ghostBoxes = walls.map((piece) => ({ storey: piece.number, box: boxOf(piece) }));

    const [{ materials }, solid, ghost] = [this, merge(this.pieces), merge(walls)];
    this.solid = {
      scene: sceneOf(
        new THREE.Mesh(solid.faces, materials.graded),
        new THREE.LineSegments(solid.edges, materials.edges),
      ),
      ids: sceneOf(new THREE.Mesh(solid.faces, materials.ids)),
    };
    this.alarms = sceneOf(new THREE.LineSegments(solid.edges, materials.alarms));
    this.ghost = sceneOf(
      new THREE.Mesh(ghost.faces, materials.ghostDepth),
      new THREE.Mesh(ghost.faces, materials.ghost),
      new THREE.LineSegments(ghost.edges, materials.ghostEdges),
    );
    this.pixel = new THREE.WebGLRenderTarget(1, 1);
    this.view.size = this.boxes
      .reduce((all, box) => all.union(box), new THREE.Box3())
      .getSize(new THREE.Vector3())
      .length();
    this.closeUp.size = this.view.size;
  }

  // Built when first asked for.
  get deformed() {
    if (!this.builtDeformed) {
      const [{ materials, data }, model] = [this, new DeformedModel(this.data)];
      const still = merge(this.pieces.filter(({ number }) => FOUNDATIONS.includes(data.members[number].kind)));
      const both = (moving, fixed) => [new THREE.Mesh(model.faces, moving), new THREE.Mesh(still.faces, fixed)];
      const edges = [model, still].map((each) => new THREE.LineSegments(each.edges, materials.edges));
      const scene = sceneOf(...both(materials.displaced, materials.still), ...edges);
      this.builtDeformed = { model, scene, ids: sceneOf(...both(materials.ids, materials.ids)) };
    }
    return this.builtDeformed;
  }

  // `state` is that of main.js.
  show(state, isShown) {
    const [before, { uniforms }] = [this.state ?? {}, this.materials];
    const { chosen, isolated, loading } = (this.state = { ...state });
    const near = isolated && this.boxes[chosen.number].clone().expandByScalar(0.02);
    this.bounds = new THREE.Box3();
    this.failing = false;
    for (const member of this.data.members) {
      const box = this.boxes[member.number];
      const how = isolated ? (box.intersectsBox(near) ? OUTLINED : HIDDEN) : isShown(member) ? SHOWN : HIDDEN;
      this.states.image.data.set([how, member.grade], 4 * member.number);
      if (how === SHOWN) this.bounds.union(box);
      this.failing ||= how === SHOWN && member.status === "fail";
    }
    const hasGhost = (storey) => state.architecture && !isolated && storey >= state.lowest && storey <= state.highest;
    this.data.storeys.forEach(
      (_, storey) => (this.ghostStates.image.data[4 * storey] = hasGhost(storey) ? SHOWN : HIDDEN),
    );
    for (const { storey, box } of this.ghostBoxes) if (hasGhost(storey)) this.bounds.union(box);
    this.states.needsUpdate = this.ghostStates.needsUpdate = true;

    if (loading !== null && loading !== before.loading) {
      const { way, range_m } = this.data.deformed.loadings[loading];
      this.deformed.model.load(loading, this.data.deformed.steps_m[loading]);
      uniforms.way.value.fromArray(way).divideScalar(range_m || 1);
    }
    this.structure = loading === null || isolated ? this.solid : this.deformed;
    uniforms.ink.value = isolated ? 0.15 : 0.45;
    uniforms.scale.value = state.scale;
    uniforms.chosen.value = chosen?.number ?? -1;
    if (chosen !== before.chosen) this.choose(chosen);
    for (const object of this.chosen?.bars.children ?? []) object.visible = !state.hiddenRoles.has(object.name);
    if (isolated) this.bounds = this.chosenBox;
    this.closeUp.redraw();
    this.view.redraw();
  }

  choose(member) {
    for (const object of this.chosen?.bars.children ?? []) object.dispose?.();
    for (const scene of Object.values(this.chosen ?? {})) scene.traverse((object) => object.geometry?.dispose());
    this.chosen = null;
    if (!member) return;
    const [{ materials }, { faces, edges }] = [this, merge([this.pieces[member.number]])];
    const [bars, light] = [barsOf(this.data, member, materials), new THREE.HemisphereLight("white", "#666", 1.1)];
    light.position.set(0.3, -0.4, 1);
    this.chosen = {
      concrete: sceneOf(new THREE.Mesh(faces, materials.concrete)),
      bars: sceneOf(...bars, new THREE.LineSegments(edges, materials.outline), light),
    };
    // Starters and anchorages reach beyond its concrete.
    const box = (this.chosenBox = this.boxes[member.number].clone());
    for (const object of bars) if (object.isLineSegments) box.expandByObject(object);
    const isFlat = ["slab", "footing", "pile_cap", "stair"].includes(member.kind);
    this.facing = [bearingOf(this.pieces[member.number].body) - 68, isFlat ? 35 : 15];
    this.closeUp.turnTo(...this.facing).fit(box);
  }

  paint(view) {
    const [{ renderer, camera }, { chosen, architecture, isolated }] = [view, this.state];
    const isSolid = this.structure === this.solid;
    this.materials.edges.visible = !view.draft;
    renderer.render(this.structure.scene, camera);
    // Its faces would tint the colours that measure the displacements.
    this.materials.ghost.visible = this.materials.ghostDepth.visible = isSolid;
    if (architecture && !view.draft) renderer.render(this.ghost, camera);
    if (isSolid && this.failing) renderer.render(this.alarms, camera);
    if (isSolid) this.paintChosen(view);
    drawAxes(camera);
    const [x, y, inFront] =
      chosen && isSolid && !isolated ? view.project(this.boxes[chosen.number].getCenter(new THREE.Vector3())) : [];
    Object.assign(byId("tag"), { hidden: !inFront, textContent: chosen?.mark ?? "" });
    Object.assign(byId("tag").style, { left: `${x}px`, top: `${y}px` });
  }

  // Over all else, so that a member deep in the building is seen.
  paintChosen({ renderer, camera }) {
    if (!this.chosen) return;
    renderer.clearDepth();
    renderer.render(this.chosen.concrete, camera);
    renderer.render(this.chosen.bars, camera);
  }

  // The member under a pixel, found by drawing that pixel alone with the members' numbers for colours.
  pick(x, y) {
    const [{ renderer, camera, canvas }, colour] = [this.view, new Uint8Array(4)];
    const background = renderer.getClearColor(new THREE.Color());
    this.view.aim();
    camera.setViewOffset(canvas.clientWidth, canvas.clientHeight, x, y, 1, 1);
    renderer.setRenderTarget(this.pixel);
    renderer.setClearColor(0);
    renderer.clear();
    renderer.render(this.structure.ids, camera);
    renderer.readRenderTargetPixels(this.pixel, 0, 0, 1, 1, colour);
    renderer.setRenderTarget(null);
    renderer.setClearColor(background);
    camera.clearViewOffset();
    return this.data.members[colour[0] + (colour[1] << 8) + (colour[2] << 16) - 1] ?? null;
  }
}

function drawAxes(camera) {
  [...byId("axes").children].forEach(({ children: [line, text] }, axis) => {
    const { x, y } = new THREE.Vector3().setComponent(axis, 1).transformDirection(camera.matrixWorldInverse);
    line.setAttribute("x2", 24 * x);
    line.setAttribute("y2", -24 * y);
    text.setAttribute("x", 33 * x);
    text.setAttribute("y", -33 * y);
  });
}
