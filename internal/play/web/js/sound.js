// A sound for each thing that a register machine does. They are made here, and are off until asked for.

import { field } from "./dom.js";
import { remember, settings } from "./store.js";
import { beanMove } from "./story.js";

/** @import { Runner } from "./runner.js" */

/** @type {Record<string, {wave: OscillatorType, pitches: number[]}>} */
const tunes = {
  more: { wave: "sine", pitches: [523, 784] },
  less: { wave: "sine", pitches: [523, 349] },
  empty: { wave: "triangle", pitches: [147] },
  end: { wave: "triangle", pitches: [523, 659, 784, 1047] },
};

const beat = 0.06; // seconds

/**
 * @param {Runner} runner
 * @returns {() => void} a function that sounds the latest step, if it is a new one
 */
export function connectSound(runner) {
  const on = field("sound");
  /** @type {AudioContext | undefined} */
  let audio;
  let heard = 0n;

  const play = (/** @type {string} */ name) => {
    const context = (audio ??= new AudioContext());
    tunes[name].pitches.forEach((frequency, i) => {
      const at = context.currentTime + i * beat;
      const tone = new OscillatorNode(context, { type: tunes[name].wave, frequency });
      const volume = new GainNode(context, { gain: 0 });
      volume.gain.setValueAtTime(0, at).linearRampToValueAtTime(0.15, at + 0.005).exponentialRampToValueAtTime(0.001, at + 3 * beat);
      tone.connect(volume).connect(context.destination);
      tone.start(at);
      tone.stop(at + 3 * beat);
    });
  };

  on.checked = settings().sound;
  on.onchange = () => remember({ sound: on.checked });

  return () => {
    const { frame, steps } = runner;
    const moved = steps - heard;
    heard = steps;
    if (!on.checked || !frame?.view.registers || moved <= 0n) return;
    const tune = frame.status === "halted" ? "end" : moved === 1n && beanMove(frame)?.effect;
    if (tune) play(tune);
  };
}
