"use strict";
// Meshes for the model: flat lists of points (x, y, z) and of triangles.

/** Cuts triangles at each x of `planes`, so that a colour can change along a plain cylinder. */
function sliced(mesh, planes) {
  const points = [...mesh.points],
    triangles = [],
    crossings = new Map();
  const crossing = (a, b, plane) => {
    const x = planes[plane],
      key = (Math.min(a, b) * 2 ** 21 + Math.max(a, b)) * planes.length + plane;
    if (!crossings.has(key)) {
      const share = (x - points[3 * a]) / (points[3 * b] - points[3 * a]);
      const between = (axis) => points[3 * a + axis] + share * (points[3 * b + axis] - points[3 * a + axis]);
      crossings.set(key, points.length / 3);
      points.push(x, between(1), between(2));
    }
    return crossings.get(key);
  };
  const fan = (corners) => {
    for (let n = 2; n < corners.length; n++) triangles.push(corners[0], corners[n - 1], corners[n]);
  };
  for (let n = 0; n < mesh.triangles.length; n += 3) {
    let rest = [mesh.triangles[n], mesh.triangles[n + 1], mesh.triangles[n + 2]];
    const low = Math.min(points[3 * rest[0]], points[3 * rest[1]], points[3 * rest[2]]),
      high = Math.max(points[3 * rest[0]], points[3 * rest[1]], points[3 * rest[2]]);
    for (let plane = 0; high - low > 2 && plane < planes.length; plane++) {
      const x = planes[plane];
      if (x <= low + 0.1 || x >= high - 0.1) continue;
      const left = [],
        right = [];
      rest.forEach((a, index) => {
        const b = rest[(index + 1) % rest.length],
          isLeft = points[3 * a] < x;
        (isLeft ? left : right).push(a);
        if (isLeft !== points[3 * b] < x) [left, right].forEach((side) => side.push(crossing(a, b, plane)));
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
function edgeLines({ points, triangles, edges }, lift) {
  const ofFace = new Float64Array(points.length);
  for (let n = 0; n < triangles.length; n += 3) {
    const a = 3 * triangles[n],
      b = 3 * triangles[n + 1],
      c = 3 * triangles[n + 2];
    const across = (i, j) =>
      (points[b + i] - points[a + i]) * (points[c + j] - points[a + j]) -
      (points[b + j] - points[a + j]) * (points[c + i] - points[a + i]);
    const normal = [across(1, 2), across(2, 0), across(0, 1)],
      size = Math.hypot(normal[0], normal[1], normal[2]);
    for (let axis = 0; size && axis < 3; axis++)
      ofFace[a + axis] = ofFace[b + axis] = ofFace[c + axis] = normal[axis] / size;
  }
  // Faces share no points, so the normals that meet at an edge are found by place.
  const placeOf = (at) => Math.PI * points[at] + Math.E * points[at + 1] + Math.SQRT2 * points[at + 2];
  const normals = new Map(edges.flat().map((corner) => [placeOf(3 * corner), [0, 0, 0]]));
  for (let at = 0; at < points.length; at += 3) {
    const sum = normals.get(placeOf(at));
    for (let axis = 0; sum && axis < 3; axis++) sum[axis] += ofFace[at + axis];
  }
  const line = [];
  for (const edge of edges) {
    for (const corner of edge)
      normals.get(placeOf(3 * corner)).forEach((value, axis) => line.push(points[3 * corner + axis] + lift * value));
    line.push(null, null, null);
  }
  return line;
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
