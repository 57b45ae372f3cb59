// Sounds from a few lines of synthesis. A pitch is in semitones from middle C.
const RATE = 11_025;

/** @typedef {{ at?: number, pitch: number, to?: number, seconds: number, loud?: number, wave?: keyof typeof WAVES }} Note */

/** Each takes how many turns the wave has made. */
const WAVES = {
  /** @type {(turns: number) => number} */
  soft: (turns) => Math.sin(2 * Math.PI * turns),
  /** @type {(turns: number) => number} */
  bell: (turns) => 0.75 * Math.sin(2 * Math.PI * turns) + 0.25 * Math.sin(4 * Math.PI * turns),
  /** @type {(turns: number) => number} */
  reed: (turns) => 0.6 * Math.tanh(3 * Math.sin(2 * Math.PI * turns)),
  /** @type {(turns: number) => number} */
  noise: (turns) => (Math.sin(Math.floor(turns * 8) ** 2 * 12.9898) * 43_758.5) % 1,
};

/** @type {(notes: Note[], loopSeconds?: number) => Uint8Array} In a loop, what rings past the end goes to the start. */
function wav(notes, loopSeconds) {
  const length = loopSeconds ?? Math.max(...notes.map(({ at = 0, seconds }) => at + seconds));
  const samples = new Float32Array(Math.ceil(length * RATE));
  for (const { at = 0, pitch, to = pitch, seconds, loud = 0.5, wave = "bell" } of notes) {
    const count = Math.floor(seconds * RATE);
    for (let index = 0, turns = 0; index < count; index++) {
      const share = index / count;
      turns += (261.63 * 2 ** ((pitch + (to - pitch) * share) / 12)) / RATE;
      const envelope = Math.min(index / 50, 1) * (1 - share) ** 2;
      samples[(Math.floor(at * RATE) + index) % samples.length] += WAVES[wave](turns) * envelope * loud;
    }
  }
  const file = Buffer.alloc(44 + samples.length * 2);
  file.write("RIFF....WAVEfmt ....................data");
  const words = { 4: file.length - 8, 16: 16, 20: 0x10001, 24: RATE, 28: RATE * 2, 32: 0x100002, 40: file.length - 44 };
  for (const [offset, word] of Object.entries(words)) file.writeUInt32LE(word, Number(offset));
  for (const [index, sample] of samples.entries())
    file.writeInt16LE(Math.round(Math.tanh(sample) * 32_000), 44 + index * 2);
  return file;
}

/** @type {(pitches: number[], step: number, seconds: number, wave?: Note["wave"]) => Uint8Array} */
const run = (pitches, step, seconds, wave) =>
  wav(pitches.map((pitch, index) => ({ at: index * step, pitch, seconds, wave, loud: 0.4 })));

/** @type {(beat: number, bars: [root: number, tune: string][]) => Uint8Array} A bar has eight beats; "." is a rest. */
function music(beat, bars) {
  const notes = bars.flatMap(([root, tune], bar) =>
    tune.split(" ").flatMap((pitch, index) => {
      const at = (bar * 8 + index) * beat;
      /** @type {Note[]} */
      const both = [
        { at, pitch: Number(pitch), seconds: beat * 3, loud: 0.3 },
        { at, pitch: root - (index % 4 === 0 ? 12 : 5), seconds: beat * 2.5, loud: 0.22, wave: "reed" },
      ];
      return both.filter((_, voice) => (voice === 0 ? pitch !== "." : index % 2 === 0));
    }),
  );
  return wav(notes, bars.length * 8 * beat);
}

const fanfare = run([0, 4, 7, 12, 7, 12, 16], 0.11, 0.5, "reed");
const coin = run([23, 28], 0.06, 0.25);

export const SOUNDS = {
  platformer: {
    coin,
    fanfare,
    jump: wav([{ pitch: 0, to: 12, seconds: 0.18, wave: "reed", loud: 0.35 }]),
    bounce: wav([{ pitch: -10, to: 22, seconds: 0.4, wave: "soft", loud: 0.7 }]),
    thud: wav([{ pitch: -8, to: -24, seconds: 0.14, wave: "soft", loud: 0.8 }]),
    ouch: wav([{ pitch: 9, to: -14, seconds: 0.5, wave: "reed" }]),
    chime: run([12, 16, 19, 24], 0.07, 0.4),
    music: music(0.2, [
      [0, "12 . 16 19 . 16 14 12"],
      [-3, "9 . 12 16 . 12 . ."],
      [-7, "9 12 17 . 16 14 12 ."],
      [-5, "14 . 11 7 . 11 14 ."],
      [0, "12 . 16 19 . 21 19 16"],
      [-3, "16 . 12 9 . 12 16 ."],
      [-7, "17 16 14 . 12 . 14 ."],
      [-5, "7 . 11 14 . . . ."],
    ]),
  },
  towers: {
    coin,
    fanfare,
    arrow: wav([{ pitch: 22, to: 8, seconds: 0.09, wave: "noise", loud: 0.3 }]),
    boom: wav([
      { pitch: -14, to: -34, seconds: 0.45, wave: "noise" },
      { pitch: -18, to: -30, seconds: 0.3, wave: "soft" },
    ]),
    frost: run([31, 26], 0.04, 0.2, "soft"),
    build: run([-8, -3, 4], 0.06, 0.12, "reed"),
    refuse: run([-11, -12], 0.09, 0.14, "reed"),
    horn: wav([
      { pitch: -3, seconds: 0.4, wave: "reed" },
      { at: 0.25, pitch: 4, seconds: 0.9, wave: "reed" },
    ]),
    alarm: wav([{ pitch: 9, to: -14, seconds: 0.5, wave: "reed" }]),
    music: music(0.27, [
      [-3, "9 . 12 14 16 . 14 12"],
      [-5, "11 . 7 . 11 14 . ."],
      [-7, "12 . 9 12 17 . 16 12"],
      [-8, "16 . 11 . 8 . . ."],
      [-3, "9 . 16 . 21 19 16 ."],
      [-8, "14 12 11 . 8 . 11 ."],
    ]),
  },
};
