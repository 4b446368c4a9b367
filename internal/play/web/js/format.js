// Numbers and bytes as people read them.

/**
 * Puts commas between the thousands, and cuts a number of more than `most` digits down to its ends.
 * @param {string | number | bigint} number
 * @returns {string}
 */
export function grouped(number, most = 30) {
  const digits = String(number);
  if (digits.length > most) return `${digits.slice(0, 6)}…${digits.slice(-4)} (${grouped(digits.length)} digits)`;
  return digits.replace(/\B(?=(\d{3})+$)/g, ",");
}

/**
 * @param {string | number | bigint} number
 * @param {string} noun one whose plural ends in s
 * @returns {string}
 */
export const count = (number, noun) => `${grouped(number)} ${noun}${String(number) === "1" ? "" : "s"}`;

/**
 * Reads a natural number as people type it: 1000, 1,000, 1 000, 1e3 or 10^3.
 * @param {string} typed
 * @returns {bigint | undefined} nothing if it is not one, or has more than 1,000 digits
 */
export function parseNatural(typed) {
  const maxDigits = 1000;
  const text = typed.trim();
  const plain = /^\d{1,3}([,_\s]\d{3})+$/.test(text) ? text.replace(/\D/g, "") : text;
  const [, first, sign, exponent = "0"] = /^(\d+)(?:([e^])(\d{1,4}))?$/i.exec(plain) ?? [];
  if (!first || first.length > (sign ? 20 : maxDigits)) return undefined;
  const value = sign === "^" ? BigInt(first) ** BigInt(exponent) : BigInt(first) * 10n ** BigInt(exponent);
  return String(value).length <= maxDigits ? value : undefined;
}

/** Makes a sentence of one of the engine's messages. */
export const sentence = (/** @type {string} */ text) => text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");

export const fromBase64 = (/** @type {string | null} */ text) => Uint8Array.from(atob(text ?? ""), (c) => c.charCodeAt(0));

export const toBase64 = (/** @type {Uint8Array} */ bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

/** Decodes UTF-8, with a picture in place of each control character but line ends and tabs. */
export function readable(/** @type {Uint8Array} */ bytes) {
  return new TextDecoder().decode(bytes).replace(/[^\n\t\P{Cc}]|\p{Bidi_Control}/gu, (c) => glyph(c.charCodeAt(0)));
}

/** Returns one visible character for a byte. */
export function glyph(/** @type {number} */ byte) {
  if (byte === 10) return "↵";
  if (byte === 32) return "␣";
  return byte > 32 && byte < 127 ? String.fromCharCode(byte) : "·";
}
