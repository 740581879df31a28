const GREEK =
  "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ " +
  "mu μ nu ν xi ξ pi π rho ρ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ " +
  "Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω";
const SIGNS =
  "pm ± mp ∓ times × cdot · div ÷ leq ≤ geq ≥ neq ≠ ll ≪ gg ≫ approx ≈ sim ∼ simeq ≃ equiv ≡ propto ∝ infty ∞ " +
  "ell ℓ hbar ħ perp ⊥ parallel ∥ circ ∘ bullet • oplus ⊕ otimes ⊗ dagger † prime ′ partial ∂ nabla ∇ sum ∑ " +
  "prod ∏ int ∫ in ∈ langle ⟨ rangle ⟩";
const ARROWS =
  "rightarrow → leftarrow ← leftrightarrow ↔ uparrow ↑ downarrow ↓ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔";
const OTHER_NAMES = "to → le ≤ ge ≥ ne ≠ LT ⟨ GT ⟩ upoint · minus − plus +";

const byName = (list: string): Map<string, string> =>
  new Map(Array.from(list.matchAll(/(\w+) (\S)/g), ([, name, symbol]) => [name, symbol]));

/** Each symbol by its name in LaTeX, which ROOT's TLatex shares. */
export const SYMBOLS = byName(`${GREEK} ${SIGNS} ${ARROWS}`);

const ALL = new Map([...SYMBOLS, ...byName(OTHER_NAMES)]);
const LONGEST_FIRST = [...ALL.keys()].sort((one, other) => other.length - one.length);
/** Greek may run into what follows, as in #mum. Other names must not, or #top would be an arrow and a p. */
const RUNS_ON = byName(
  `${GREEK} ${ARROWS} pm ± times × leq ≤ geq ≥ approx ≈ ell ℓ circ ∘ LT ⟨ GT ⟩ langle ⟨ rangle ⟩ partial ∂`,
);

/** The symbol whose name some letters start with. */
export function symbolAtStartOf(letters: string): { name: string; symbol: string } | undefined {
  const name = LONGEST_FIRST.find(
    (one) => letters.startsWith(one) && (RUNS_ON.has(one) || !/[a-z]/.test(letters.charAt(one.length))),
  );
  return name === undefined ? undefined : { name, symbol: ALL.get(name)! };
}
