// One member's bars, built when it is chosen: true tubes, and lines that keep thin ones in sight from afar.

const ROLE_COLOURS = [
  ["#0072b2", "stirrup", "tie", "cross-tie", "shear", "lattice", "wall-tie", "slab-tie"],
  ["#c75000", "bottom", "main", "jamb"],
  ["#8a2a73", "top", "starter", "dowel"],
  ["#6b7683", "mesh", "topping"],
];
const roleColour = (role) => ROLE_COLOURS.find((each) => each.includes(role))?.[0] ?? "#00805c";

// The centre line of every bar, with sharp corners.
function barLines(data, member) {
  const runs = data.pool[member.steel][0].flatMap(([set, first]) => data.pool[set].map((run) => [first, ...run]));
  return runs.flatMap(([first, shape, count, step, shifts]) => {
    const [role, diameter, radius, path] = data.pool[shape];
    return Array.from({ length: count }, (_, bar) => {
      const shift = shifts[bar] ?? [0, 0, 0];
      const points = path.map((point) => {
        const [x, y, z] = point.map((value, axis) => first[axis] + value + bar * step[axis] + shift[axis]);
        return new THREE.Vector3(x, y, z + member.datum).multiplyScalar(MM);
      });
      return { role, diameter: diameter * MM, radius: radius * MM, points };
    });
  });
}

// Bent round the mandrel. It matters at hooks, whose sharp corners lie outside the concrete.
function bent(points, radius) {
  return points.flatMap((corner, i) => {
    if (i === 0 || i === points.length - 1) return [corner];
    const [back, on] = [points[i - 1], points[i + 1]].map((point) => point.clone().sub(corner).normalize());
    const turn = Math.PI - back.angleTo(on);
    if (turn < 0.3 || turn > 3.1) return [corner];
    const centre = back
      .clone()
      .add(on)
      .setLength(radius / Math.cos(turn / 2))
      .add(corner);
    const spoke = corner
      .clone()
      .addScaledVector(back, radius * Math.tan(turn / 2))
      .sub(centre);
    const [axis, steps] = [on.clone().cross(back).normalize(), Math.ceil(turn / 0.6)];
    return Array.from({ length: steps + 1 }, (_, k) =>
      spoke
        .clone()
        .applyAxisAngle(axis, (turn * k) / steps)
        .add(centre),
    );
  });
}

// The tubes and the lines of each role, which is their name.
function barsOf(data, member, materials) {
  const bars = barLines(data, member);
  return [...new Set(bars.map(({ role }) => role))].flatMap((name) => {
    const own = bars.filter(({ role }) => role === name);
    return tubesAndLines(own, materials.bars(roleColour(name))).map((object) => Object.assign(object, { name }));
  });
}

function tubesAndLines(bars, materials) {
  const pieces = bars.flatMap(({ diameter, radius, points }) => {
    const line = bent(points, radius);
    return line.slice(1).map((end, i) => ({ start: line[i], end, diameter }));
  });
  const unit = new THREE.CylinderGeometry(0.5, 0.5, 1, 8).translate(0, 0.5, 0);
  const tubes = new THREE.InstancedMesh(unit, materials.tubes, pieces.length);
  const [matrix, turn, up] = [new THREE.Matrix4(), new THREE.Quaternion(), new THREE.Vector3(0, 1, 0)];
  pieces.forEach(({ start, end, diameter }, i) => {
    const along = end.clone().sub(start);
    const size = new THREE.Vector3(diameter, along.length() || 1e-6, diameter);
    tubes.setMatrixAt(i, matrix.compose(start, turn.setFromUnitVectors(up, along.normalize()), size));
  });
  const lines = new THREE.BufferGeometry().setFromPoints(pieces.flatMap(({ start, end }) => [start, end]));
  return [tubes, new THREE.LineSegments(lines, materials.lines)];
}
