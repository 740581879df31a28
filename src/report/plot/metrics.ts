/** From lists of "WIDTH:CHARACTERS", in thousandths of an em. */
function byCharacter(lists: string): Map<string, number> {
  return new Map(
    Array.from(lists.matchAll(/(\d+):(\S+)/g)).flatMap(([, width, characters]) =>
      Array.from(characters, (character) => [character, Number(width) / 1000] as const),
    ),
  );
}

/** Arimo's widths, which are those of Helvetica, Arial and Liberation Sans. Italics have the same. */
const REGULAR = byCharacter(
  "188:′ 191:' 222:ijlι 260:| 274:∫ 278:!,./:;I[\\]ft 323:ℓ 333:()-`r·²³ 334:{} 350:• 355:\" 389:* " +
    "395:τ 400:° 441:ζ 442:ϵ 446:ε 448:ξ 469:^ 482:ς 494:∂ 500:Jcksvxyzγκλν↑↓ 525:χ 547:ϑυ 549:±÷≤≥≠≈√ " +
    "551:Γ 556:#$0123456789?L_abdeghnopquηθħ†– 557:δ 560:ϕ 569:ρ 575:β 576:μµ 578:α 583:≡ 584:+<=>~×− " +
    "611:FTZ 617:σ 618:Σ 648:φ 650:Ξ 667:&ABEKPSVXYΥ 668:ΔΛ 690:π 713:ψ∞∑ 722:CDHNRUwΠ 748:Ω 778:GOQΘ " +
    "781:ω 798:Φ 823:∏ 833:Mm 835:Ψ 889:% 944:W 1000:→←↔—… 1015:@",
);
const BOLD = byCharacter(
  "238:' 278:,./I\\ijl 280:| 333:!()-:;[]`ft 389:*r{} 474:\" 500:z 556:#$0123456789J_aceksvxy " +
    "584:+<=>^~ 611:?FLTZbdghnopqu 667:EPSVXY 722:&ABCDHKNRU 778:GOQw 833:M 889:%m 944:W 975:@",
);
/** DejaVu Sans Condensed's, for the symbols that Arimo lacks. */
const SYMBOLS = byCharacter("351:⟨⟩ 450:∥ 563:∘ 602:∇ 643:∝ 754:∓∼≃⊕⊗⇒⇐⇔ 784:⊥∈ 942:≪≫");

const SPACE = 0.278;
/** Latin, Greek, Cyrillic and their punctuation. */
const ALPHABETS = /[\0-\u052f\u1e00-\u1fff\u2012-\u2022]/;

export function isInArimo(character: string): boolean {
  return REGULAR.has(character) || ALPHABETS.test(character);
}

/** In ems. A letter with an accent is as wide as without, and what is not listed is taken to be wide. */
export function advanceOf(character: string, isBold = false): number {
  if (character === " ") return SPACE;
  const known =
    (isBold ? BOLD.get(character) : undefined) ?? REGULAR.get(character) ?? SYMBOLS.get(character);
  if (known !== undefined) return known;
  const [letter] = character.normalize("NFD");
  if (/\p{M}/u.test(character)) return 0;
  return REGULAR.get(letter) ?? (/\p{Ll}/u.test(character) ? 0.62 : isInArimo(character) ? 0.78 : 1);
}
