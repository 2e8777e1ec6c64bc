"use strict";
// Meshes for the model: flat lists of points (x, y, z) and of triangles.

/** Cuts triangles at each x of `planes`, so that a colour can change along a plain cylinder. */
function sliced(mesh, planes) {
  const points = [...mesh.points],
    triangles = [],
    crossings = new Map();
  const crossing = (a, b, x) => {
    const key = `${Math.min(a, b)} ${Math.max(a, b)} ${x}`;
    if (!crossings.has(key)) {
      const share = (x - points[3 * a]) / (points[3 * b] - points[3 * a]);
      const between = (axis) => points[3 * a + axis] + share * (points[3 * b + axis] - points[3 * a + axis]);
      crossings.set(key, points.length / 3);
      points.push(x, between(1), between(2));
    }
    return crossings.get(key);
  };
  const fan = (corners) => corners.slice(2).forEach((last, n) => triangles.push(corners[0], corners[n + 1], last));
  for (let n = 0; n < mesh.triangles.length; n += 3) {
    let rest = mesh.triangles.slice(n, n + 3);
    const xs = rest.map((corner) => points[3 * corner]),
      low = Math.min(...xs),
      high = Math.max(...xs);
    for (const x of high - low > 2 ? planes.filter((x) => low + 0.1 < x && x < high - 0.1) : []) {
      const left = [],
        right = [];
      rest.forEach((a, index) => {
        const b = rest[(index + 1) % rest.length],
          isLeft = points[3 * a] < x;
        (isLeft ? left : right).push(a);
        if (isLeft !== points[3 * b] < x) [left, right].forEach((side) => side.push(crossing(a, b, x)));
      });
      fan(left);
      rest = right;
    }
    fan(rest);
  }
  return { points, triangles };
}

/** Turns a profile of [along, radius] about the line from `origin` along the unit vector `way`. */
function turned(profile, origin = [0, 0, 0], way = [1, 0, 0], facets = 36) {
  const across = Math.hypot(way[1], way[2]),
    u = across < 1e-9 ? [0, 1, 0] : [0, -way[2] / across, way[1] / across];
  const v = [0, 1, 2].map((n) => way[(n + 1) % 3] * u[(n + 2) % 3] - way[(n + 2) % 3] * u[(n + 1) % 3]);
  const points = [],
    triangles = [];
  profile.slice(1).forEach((end, piece) => {
    const first = points.length / 3;
    for (let n = 0; n < facets; n++) {
      const cos = Math.cos((2 * Math.PI * n) / facets),
        sin = Math.sin((2 * Math.PI * n) / facets);
      for (const [x, r] of [profile[piece], end])
        points.push(...origin.map((start, axis) => start + x * way[axis] + r * (cos * u[axis] + sin * v[axis])));
      const a = first + 2 * n,
        b = first + 2 * ((n + 1) % facets);
      triangles.push(a, b, a + 1, b, b + 1, a + 1);
    }
  });
  return { points, triangles };
}

function joined(meshes) {
  const points = [],
    triangles = [];
  for (const mesh of meshes) {
    triangles.push(...mesh.triangles.map((corner) => corner + points.length / 3));
    points.push(...mesh.points);
  }
  return { points, triangles };
}

/** The edges as one line with gaps, lifted off the faces so that those do not hide it. */
function edgeLines(mesh, lift) {
  const normals = new Map(),
    at = (corner) => mesh.points.slice(3 * corner, 3 * corner + 3);
  const onEdge = new Set(mesh.edges.flat().map((corner) => String(at(corner))));
  const ofFace = new Map();
  for (let n = 0; n < mesh.triangles.length; n += 3) {
    const corners = mesh.triangles.slice(n, n + 3),
      [a, b, c] = corners.map(at);
    const [u, v] = [b, c].map((end) => end.map((value, axis) => value - a[axis]));
    const normal = [0, 1, 2].map((k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
    const size = Math.hypot(...normal);
    if (size)
      for (const corner of corners)
        ofFace.set(
          corner,
          normal.map((value) => value / size),
        );
  }
  for (const [corner, normal] of ofFace) {
    const key = String(at(corner));
    if (onEdge.has(key))
      normals.set(
        key,
        normal.map((value, axis) => value + (normals.get(key)?.[axis] ?? 0)),
      );
  }
  return mesh.edges.flatMap((edge) => [
    ...edge.flatMap((corner) =>
      at(corner).map((value, axis, point) => value + lift * (normals.get(String(point))?.[axis] ?? 0)),
    ),
    null,
    null,
    null,
  ]);
}

/** A line about the axis, with a gap after it. */
function circle(x, r) {
  const angles = Array.from({ length: 49 }, (_, n) => (n * Math.PI) / 24);
  return [...angles.flatMap((angle) => [x, r * Math.cos(angle), r * Math.sin(angle)]), null, null, null];
}

/** Lines at 45° over the triangles that lie in the cut, where the coordinate `flat` (1 or 2) is zero. */
function hatchLines(mesh, flat, pitch) {
  const strokes = [];
  for (let n = 0; n < mesh.triangles.length; n += 3) {
    const corners = mesh.triangles.slice(n, n + 3).map((corner) => mesh.points.slice(3 * corner, 3 * corner + 3));
    if (corners.some((point) => Math.abs(point[flat]) > 0.002)) continue;
    const levels = corners.map((point) => (point[0] + point[3 - flat]) / pitch + 0.01);
    for (let level = Math.ceil(Math.min(...levels)); level < Math.max(...levels); level++) {
      for (const [a, b] of [
        [0, 1],
        [1, 2],
        [2, 0],
      ]) {
        if (levels[a] < level === levels[b] < level) continue;
        const share = (level - levels[a]) / (levels[b] - levels[a]);
        strokes.push(
          ...corners[a].map((value, axis) => (axis === flat ? pitch / 30 : value + share * (corners[b][axis] - value))),
        );
      }
      strokes.push(null, null, null);
    }
  }
  return strokes;
}
