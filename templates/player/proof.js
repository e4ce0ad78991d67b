// Lights up what the chosen step of a proof is about, and brings in the points that it adds or names.

import { angleSpan } from "./marks.js";
import { circle, pathData, polyline } from "./path.js";
import { TAU, boxAbout, phase, polar, sub } from "./plane.js";
import { Player } from "./player.js";
import { arcThrough } from "./shapes.js";
import { created } from "./view.js";

// In points.
const ANGLE_RADIUS = 11;
const LIT_WIDTH = 2;
const ADDED_NAME_SIZE = 11;
const ADDED_DOT_RADIUS = 1.6;
const NAME_GAP = 10;
const ADDED_ROOM = 16;

const drawnIn = (parent, tag, name) => created(parent, tag, { class: name });

/** The whole circle through three places, or their polyline if they are in line. */
const circleThrough = (...places) => ({ ...arcThrough(...places), sweep: TAU });

function wedgeAt(radius, a, centre, c) {
  const [start, sweep] = angleSpan(a, centre, c);
  return { centre, radius, start, sweep, closed: true };
}

Player.overlays.push((player) => {
  const layer = drawnIn(player.view.svg, "g", "fw-lit");
  const [wedges, lines, dots] = ["fw-lit-angles", "fw-lit-lines", "fw-lit-dots"].map((name) =>
    drawnIn(layer, "path", name),
  );
  const names = drawnIn(layer, "g", "fw-lit-names");
  const buttons = [...player.root.querySelectorAll(".fw-proof button")];
  let chosen = null;
  for (const button of buttons) {
    button.addEventListener("click", () => {
      chosen = chosen === button ? null : button;
      for (const each of buttons) each.setAttribute("aria-pressed", each === chosen);
      player.draw();
    });
  }
  return () => {
    const { inkScale } = player.view;
    const proof = chosen && player.figure.data.proofs[chosen.dataset.proof];
    const number = Number(chosen?.dataset.step);
    const step = proof?.steps[Math.min(number, proof.steps.length - 1)];
    const place = (point) => player.view.frame.points(proof.points[point])[0];
    const outline = (items, draw) =>
      (items ?? [])
        .map((points) => pathData([draw(...points.map(place))]))
        .filter((data) => !/NaN|Infinity/.test(data))
        .join("");
    const added = proof?.added.filter(({ at, from }) => from <= number && place(at).every(Number.isFinite)) ?? [];
    wedges.setAttribute(
      "d",
      outline(step?.angles, (...places) => wedgeAt(ANGLE_RADIUS * inkScale, ...places)),
    );
    player.view.wanted = added.map(({ at }) => boxAbout(place(at), [ADDED_ROOM * inkScale, ADDED_ROOM * inkScale]));
    lines.setAttribute("stroke-width", LIT_WIDTH * inkScale);
    names.setAttribute("font-size", ADDED_NAME_SIZE * inkScale);
    lines.setAttribute("d", outline(step?.segments, polyline) + outline(step?.circles, circleThrough));
    dots.setAttribute("d", pathData(added.map(({ at }) => circle(place(at), ADDED_DOT_RADIUS * inkScale))));
    names.replaceChildren();
    for (const { at, name } of added) {
      const text = drawnIn(names, "text", "fw-lit-name");
      const [x, y] = place(at);
      text.textContent = name;
      // On the side that is away from the middle of the figure.
      const [across, down] = polar(
        NAME_GAP * inkScale,
        phase(sub([x, y], player.view.frame.of(proof.points[at]).middle)),
      );
      text.setAttribute("x", x + across);
      text.setAttribute("y", y + down);
    }
  };
});
