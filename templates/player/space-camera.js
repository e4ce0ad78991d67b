// The map from space to the page, as in pipeline/projection/camera.py, and as the reader has turned it.

import { DEGREE } from "./interpreter.js";
import { applied, clamp, inner, plusTimes } from "./linear.js";
import { magnitude, polar, scaled, stepped } from "./plane.js";
import { combination, minus } from "./space-vectors.js";

export function axesOf({ azimuth, elevation }) {
  const [[x, y], [flat, high]] = [polar(1, azimuth), polar(1, elevation)];
  return [
    [x, y, 0],
    [-y * high, x * high, flat],
    [y * flat, -x * flat, high],
  ];
}

/** The plan's camera, with the `values` that its `view` has now. */
export function statedCamera({ camera, view }, [first, second]) {
  if (first === undefined) return camera;
  if (view === "oblique") return { ...camera, shear: polar(second ?? magnitude(camera.shear), first * DEGREE) };
  return { ...camera, azimuth: first * DEGREE, elevation: second === undefined ? camera.elevation : second * DEGREE };
}

/** The azimuth and the elevation from which an oblique view looks, beyond those of its picture plane. */
export const slantOf = ({ shear: [x, y] }) => [Math.atan(x), Math.atan(y / Math.hypot(1, x))];

export class Camera {
  /** A solid that turned in an oblique view would seem to change its shape, so the shear goes as the turn `fades` it. */
  constructor(home, { right, up, fade }, size) {
    const slant = slantOf(home);
    const elevation = clamp(home.elevation + up + fade * slant[1], -Math.PI / 2, Math.PI / 2);
    const { centre, nearness } = home;
    Object.assign(this, { centre, nearness, size, shear: scaled(home.shear, 1 - fade) });
    this.axes = axesOf({ azimuth: home.azimuth + right + fade * slant[0], elevation });
    this.eye = [...combination([...this.shear, 1, nearness], [...this.axes, centre]), nearness];
    // The centre stays where the layout put it.
    const [x, y, depth] = applied(axesOf(home), centre);
    this.pivot = scaled(stepped([x, y], -depth, home.shear), size);
  }

  /** The same camera for a panel, whose page has this `origin` and `scale`. */
  on({ origin, scale }) {
    const middle = [(this.pivot[0] - origin[0]) * scale, (origin[1] - this.pivot[1]) * scale];
    return Object.assign(Object.create(this), { middle, scale: this.size * scale });
  }

  place(point) {
    const { axes, shear, middle } = this;
    const offset = minus(point, this.centre);
    const depth = inner(axes[2], offset);
    const factor = this.scale / (1 - this.nearness * depth);
    const [x, y] = [inner(axes[0], offset) - depth * shear[0], inner(axes[1], offset) - depth * shear[1]];
    return [middle[0] + factor * x, middle[1] - factor * y];
  }

  places(points) {
    return points.map((point) => this.place(point));
  }

  /** What a short vector at the point becomes on the page, for each unit of its length and of the page's scale. */
  image(point, vector) {
    const step = 1e-5;
    const [from, to] = this.places([point, plusTimes(point, step, vector)]);
    return scaled(stepped(to, -1, from), 1 / (step * this.scale));
  }

  towardsEye(point) {
    return plusTimes(this.eye.slice(0, 3), -this.eye[3], point);
  }
}
