// Korean particles, which change with the last sound of the word before them.

/** After a consonant, after a vowel, and the usual way to write both where the sound is not known. */
const FORMS = [
  ["은", "는", "은(는)"],
  ["이", "가", "이(가)"],
  ["을", "를", "을(를)"],
  ["과", "와", "과(와)"],
  ["으로", "로", "(으)로"],
] as const;

const DIGITS_ALOUD = "영일이삼사오육칠팔구";
const FIRST_SYLLABLE = 0xac00;
const SYLLABLES = 11172;
/** Unicode orders the syllables so that their last consonant goes round in 28, with none first. */
const FINALS = 28;
const RIEUL = 8;

/** The number of the word's last consonant, 0 for none. Spelling does not tell it for a word in Latin letters. */
function finalOf(word: string): number | undefined {
  const last = [...word].findLast((sign) => !`"') `.includes(sign)) ?? "";
  const syllable = (/\d/.test(last) ? DIGITS_ALOUD.charCodeAt(Number(last)) : last.charCodeAt(0)) - FIRST_SYLLABLE;
  return syllable >= 0 && syllable < SYLLABLES ? syllable % FINALS : undefined;
}

/** The word and the text after it. Where that text starts with a particle, it gets the form that the word needs. */
export function joined(word: string, after: string): string {
  const particle = /^[가-힣]+/.exec(after)?.[0];
  const forms = FORMS.find(([consonant, vowel]) => particle === consonant || particle === vowel);
  if (!particle || !forms) return word + after;
  const final = finalOf(word);
  const isAsVowel = final === 0 || (final === RIEUL && forms[0] === "으로");
  return word + forms[final === undefined ? 2 : isAsVowel ? 1 : 0] + after.slice(particle.length);
}
