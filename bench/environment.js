/** The number in this environment variable, if it is set. */
export function positive(name, usual) {
  const text = process.env[name];
  if (text === undefined) return usual;
  if (!(Number(text) > 0)) throw new Error(`${name} must be a positive number, not "${text}".`);
  return Number(text);
}

/** The whole numbers that this environment variable lists. */
export function listed(name, usual) {
  return (process.env[name] ?? usual).split(",").flatMap((part) => {
    if (!/^\d+(-\d+)?$/.test(part)) throw new Error(`${name} takes a list such as 1,4-7, not "${part}".`);
    const [first, last = first] = part.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, k) => first + k);
  });
}
