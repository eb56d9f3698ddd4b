// Finding words in text, whatever their case, width and spacing.

export const fold = (text) => text.normalize("NFKD").toLowerCase();

const GAP = "[\\s\\u200b-\\u200f\\ufeff]*";
const isLatin = (character) => /[a-z0-9]/.test(character);
const literal = (character) => character.replace(/[\\^$.*+?()[\]{}|/]/, "\\$&");

/** A pattern for folded text. Spaces may come and go, except inside a Latin word or a number. */
export function patternOf(word) {
  const folded = fold(word).trim();
  // One letter alone, as in "A 股", is in too many words to be looked for inside them.
  if (/^[a-z]$/.test(folded)) return new RegExp(`(?<![a-z])${folded}(?![a-z])`, "gu");
  const characters = Array.from(folded);
  const pieces = characters.map((character, i) => {
    if (/\s/.test(character)) return "";
    const joined = i === 0 || (isLatin(character) && isLatin(characters[i - 1]));
    return (joined ? "" : GAP) + literal(character);
  });
  return new RegExp(pieces.join(""), "gu");
}

export const holds = (folded, pattern) => folded.search(pattern) >= 0;

/** The indices of the characters that any of the patterns finds. */
export function hitsIn(characters, patterns) {
  const hits = new Set();
  if (patterns.length === 0) return hits;
  const pieces = characters.map(fold);
  const owners = pieces.flatMap((piece, i) => Array(piece.length).fill(i));
  const folded = pieces.join("");
  for (const pattern of patterns) {
    for (const { index, 0: found } of folded.matchAll(pattern)) {
      for (let i = index; i < index + found.length; i++) hits.add(owners[i]);
    }
  }
  return hits;
}
