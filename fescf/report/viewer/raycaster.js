// Finds where a line of sight crosses the surface. With an orthographic camera this is a search in
// the plane of the picture, which is much faster than the ray caster of three.js.

const TOLERANCE = 1e-4; // barycentric, so that no ray passes between two triangles

class RayCaster {
  constructor(surface) {
    this.surface = surface;
    this.viewPoints = new Float32Array(surface.points.length); // right, up, and towards the viewer
    this.rotation = null;
  }

  // Every crossing of the surface by the line through `point`, the nearest to the camera first.
  // `inFront` is its distance in front of the point.
  crossings(camera, point) {
    this.project(camera);
    const { viewPoints, surface } = this;
    const { x, y, z } = point.clone().applyQuaternion(this.rotation);
    const hits = [];
    for (let triangle = 0; triangle < surface.triangles.length / 6; triangle++) {
      if (!this.straddles(triangle, 0, x) || !this.straddles(triangle, 1, y)) continue;
      for (const subtriangle of SUBTRIANGLES) {
        const corners = subtriangle.map((node) => 3 * surface.triangles[6 * triangle + node]);
        const [a, b, c] = corners.map((i) => [viewPoints[i] - x, viewPoints[i + 1] - y]);
        const areas = [[b, c], [c, a], [a, b]].map(([p, q]) => p[0] * q[1] - p[1] * q[0]);
        const area = areas[0] + areas[1] + areas[2];
        const shares = areas.map((part) => part / area);
        if (!shares.every((share) => share >= -TOLERANCE)) continue;
        const interpolated = (of) => shares.reduce((sum, share, i) => sum + share * of(i), 0);
        const barycentric = [0, 1, 2].map((k) => interpolated((i) => NODES[subtriangle[i]][k]));
        const inFront = interpolated((i) => viewPoints[corners[i] + 2]) - z;
        const position = interpolatePoint(surface, triangle, shapeValues(barycentric));
        hits.push({ triangle, barycentric, position, inFront, frontFacing: area > 0 });
      }
    }
    return hits.sort((one, other) => other.inFront - one.inFront);
  }

  straddles(triangle, axis, value) {
    let below = 0;
    for (let i = 6 * triangle; i < 6 * triangle + 6; i++) {
      if (this.viewPoints[3 * this.surface.triangles[i] + axis] < value) below++;
    }
    return below > 0 && below < 6;
  }

  project(camera) {
    const rotation = camera.quaternion.clone().invert();
    if (this.rotation?.equals(rotation)) return;
    this.rotation = rotation;
    const point = new THREE.Vector3();
    for (let i = 0; i < this.viewPoints.length; i += 3) {
      point.fromArray(this.surface.points, i).applyQuaternion(rotation).toArray(this.viewPoints, i);
    }
  }
}
