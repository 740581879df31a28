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

/** Those of the choices that this environment variable lists, or else all. */
export function among(name, choices) {
  const chosen = process.env[name]?.split(",") ?? choices;
  const unknown = chosen.find((choice) => !choices.includes(choice));
  if (unknown !== undefined) throw new Error(`${name} takes any of ${choices.join(", ")}, not "${unknown}".`);
  return chosen;
}
