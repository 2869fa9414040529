// Labels that fit.

/** Names of sensors differ at their ends. */
export const shortened = (name, most) => (name.length > most ? `…${name.slice(1 - most)}` : name);

/** The ascending `places`, moved as little as keeps them `gap` apart and within `limit`. */
export function apart(places, gap, limit) {
  const moved = [];
  for (const place of places) moved.push(Math.max(place, (moved.at(-1) ?? -Infinity) + gap));
  for (let n = moved.length - 1; n >= 0; n--) {
    moved[n] = Math.min(moved[n], (moved[n + 1] ?? limit + gap) - gap);
  }
  return moved;
}
