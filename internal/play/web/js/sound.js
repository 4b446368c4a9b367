// A sound for each thing that a register machine does. They are synthesised, and off by default.

import { inputById } from "./dom.js";
import { saveSettings, settings } from "./storage.js";
import { registerEffect } from "./status.js";

/** @import { Runner } from "./runner.js" */

/** @type {Record<string, {wave: OscillatorType, pitches: number[]}>} */
const sounds = {
  more: { wave: "sine", pitches: [523, 784] },
  less: { wave: "sine", pitches: [523, 349] },
  empty: { wave: "triangle", pitches: [147] },
  end: { wave: "triangle", pitches: [523, 659, 784, 1047] },
};

const beat = 0.06; // seconds

/**
 * @param {Runner} runner
 * @returns {() => void} a function that plays the sound of the latest step, if it is a new one
 */
export function connectSound(runner) {
  const on = inputById("sound");
  /** @type {AudioContext | undefined} */
  let audio;
  let lastStep = 0n;

  const play = (/** @type {string} */ name) => {
    const context = audio ?? new AudioContext();
    audio = context;
    sounds[name].pitches.forEach((frequency, i) => {
      const at = context.currentTime + i * beat;
      const tone = new OscillatorNode(context, { type: sounds[name].wave, frequency });
      const volume = new GainNode(context, { gain: 0 });
      volume.gain.setValueAtTime(0, at).linearRampToValueAtTime(0.15, at + 0.005).exponentialRampToValueAtTime(0.001, at + 3 * beat);
      tone.connect(volume).connect(context.destination);
      tone.start(at);
      tone.stop(at + 3 * beat);
    });
  };

  on.checked = settings().sound;
  on.onchange = () => saveSettings({ sound: on.checked });

  return () => {
    const { frame, steps } = runner;
    const moved = steps - lastStep;
    lastStep = steps;
    if (!on.checked || !frame?.view.registers || moved <= 0n) return;
    const sound = frame.status === "halted" ? "end" : moved === 1n && registerEffect(frame)?.effect;
    if (sound) play(sound);
  };
}
