// An animation, whose frames were traced with certainty when the page was written. `time` runs from 0 to 1.

import { hasSides, recharted } from "./charts.js";
import { follow } from "./follow.js";
import { norm, plusTimes } from "./linear.js";
import { offset } from "./machine.js";
import { wrapped } from "./plane.js";

export class Track {
  constructor(machine, start, { drivers, frames }) {
    Object.assign(this, { machine, start, drivers, frames });
    this.last = frames.length - 1;
    this.bearings = frames.map(({ roots }) => roots.map((root, k) => machine.bearing(k, root)));
  }

  /** The frame before a time, and how far it is from there to the next. */
  locate(time) {
    const frame = Math.min(Math.floor(time * this.last), this.last - 1);
    return [frame, time * this.last - frame];
  }

  /** `free` with the drivers as they are at a time. An angle goes the short way round. */
  freeAt(time, free) {
    const [frame, share] = this.locate(time);
    const result = [...free];
    this.drivers.forEach((i, j) => {
      const value = (1 - share) * this.frames[frame].free[j] + share * this.frames[frame + 1].free[j];
      result[i] = this.machine.program.free[i].kind === "turn" ? free[i] + wrapped(value - free[i]) : value;
    });
    return result;
  }

  /** The state on the traced branches. Between frames, and on them, it is solved afresh where that can be done. */
  traced(time) {
    const [frame, share] = this.locate(time);
    const [before, after] = [this.bearings[frame], this.bearings[frame + 1]];
    const strides = before.map((bearing, k) => offset(bearing, after[k]));
    const guess = before.map((bearing, k) => plusTimes(bearing, share, strides[k]));
    let free = this.freeAt(time, this.start.free);
    if (this.machine.stages.some(hasSides)) free = recharted(this.machine, this.machine.impose(free, guess));
    const solved = this.machine.solve(free, guess);
    if (solved && solved.miss < 1e-6 + Math.min(share, 1 - share) * norm(strides.flat())) return solved;
    const nearest = frame + Math.round(share);
    return this.machine.impose(this.freeAt(nearest / this.last, this.start.free), this.bearings[nearest]);
  }

  /** Once the reader has changed the figure: from a state at time `from`, frame by frame, as far as it can go. */
  followed(state, from, to) {
    const count = Math.max(1, Math.ceil(Math.abs(to - from) * this.last));
    let time = from;
    for (let k = 1; k <= count; k++) {
      const next = k === count ? to : from + ((to - from) * k) / count;
      const result = follow(this.machine, state, this.freeAt(next, state.free), 1e-9);
      state = result.state;
      if (!result.reached) break;
      time = next;
    }
    return { state, time };
  }

  /** The time of the frame whose drivers are nearest to a state's, or `time` if that is as good. */
  timeOf({ free }, time) {
    const gap = (t) =>
      norm(this.freeAt(t, free).map((x, i) => (x - free[i]) / (this.machine.program.free[i].scale || 1)));
    const times = this.frames.map((_, frame) => frame / this.last);
    return times.reduce((best, t) => (gap(t) < gap(best) - 1e-9 ? t : best), time);
  }
}
