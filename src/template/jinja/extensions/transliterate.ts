// The ASCII spelling that python-slugify gives to a character. It uses text-unidecode or Unidecode,
// whichever is installed, so only characters on which the two agree are listed.
import { replaceMatches } from "../budget.ts";
import { raise } from "../errors.ts";

/** Each word is a character and its spelling. Accents are separate characters by now. */
const SPELLINGS = `
  ¡! ¢C/ £PS ¤$? ¥Y= ¦| §SS ©(c) «<< ¬! ®(r) °deg ±+- ¶P ·* »>> ¿? ×x ÷/ €EUR ⁄/
  ‐- ‒- –- —-- ―-- ‖|| ‘' ’' ‚, ‛' “" ”" „,, ‟" †+ ‡++ •* ‣*> ‧.
  ÆAE ÐD ØO ÞTh ßss æae ðd øo þth ĐD đd ĦH ħh ıi ĸk ŁL łl ŒOE œoe ŦT ŧt
  ΑA ΒB ΓG ΔD ΕE ΖZ ΗE ΘTh ΙI ΚK ΛL ΜM ΝN ΞKs ΟO ΠP ΡR ΣS ΤT ΥU ΦPh ΧKh ΨPs ΩO
  αa βb γg δd εe ζz ηe θth ιi κk λl μm νn ξx οo πp ρr ςs σs τt υu φph χkh ψps ωo
  АA БB ВV ГG ДD ЕE ЖZh ЗZ ИI КK ЛL МM НN ОO ПP РR СS ТT УU ФF ХKh ЦTs ЧCh ШSh ЩShch ЫY Ь'
  ЭE ЮIu ЯIa ЂDj ЅDz ІI ЈJ ЉLj ЊNj ЋTsh ЏDzh ҐG'
  аa бb вv гg дd еe жzh зz иi кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щshch ыy ь'
  эe юiu яia ђdj єie ѕdz іi јj љlj њnj ћtsh џdzh ґg'
  Ъ ъ`;

let spellings: ReadonlyMap<string, string> | undefined;

/** Accents, soft hyphens and emoji have no spelling. */
const DROPPED =
  /[\u0300-\u034e]|\u00ad|[\u{1f300}-\u{1f64f}\u{1f680}-\u{1f6ff}\u{1f900}-\u{1faff}]/u;

export function transliterate(text: string): string {
  return replaceMatches(text.normalize("NFKD"), /\P{ASCII}/gu, ([character]) => {
    spellings ??= new Map(SPELLINGS.split(/\s+/).map((word) => [word.charAt(0), word.slice(1)]));
    const spelling = DROPPED.test(character) ? "" : spellings.get(character);
    return (
      spelling ??
      raise(
        `slugify does not know how cookiecutter spells "${character}" in ASCII`,
        "Write the value in Latin, Greek or Cyrillic letters, or give the slug as an answer.",
      )
    );
  });
}
