/** Uniform numbers in (0, 1) from the Park–Miller generator, so that samples do not move with the library's own. */
export function seeded(seed) {
  let state = seed;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  // A small seed starts with small numbers.
  for (let i = 0; i < 3; i++) next();
  return next;
}
