// Text as people paste it, from mail, chat and documents.

const INVISIBLE = /[\p{Cf}\p{Default_Ignorable_Code_Point}]/gu;
const NAMED_ADDRESS = /^("[^"]*"\s*|[^<>]*)<([^<>]*)>$/;
const ADDRESS = /^[^\s\p{C}@<>()[\],;:"“”]+@[\p{L}\p{M}\p{N}_-]+(\.[\p{L}\p{M}\p{N}_-]+)+$/u;
const QUOTED = /^(?:"([^"]*)"|'([^']*)'|“([^“”]*)”|‘([^‘’]*)’)$/;

/** Trimmed, and without zero-width spaces, direction marks, soft hyphens and the like. */
export function visible(text: string): string {
  return text.replaceAll(INVISIBLE, '').trim();
}

/** Without one pair of quotes around the whole. */
export function unquoted(text: string): string {
  return QUOTED.exec(text)?.slice(1).join('').trim() ?? text;
}

/** The address in `Name <address>` or `mailto:address`. Text that holds two addresses is not cut down to one. */
export function addressIn(typed: string): string {
  const text = unquoted(visible(typed).replace(/(?<=.)[,;]$/, ''));
  const [, name = '', inner] = NAMED_ADDRESS.exec(text) ?? [];
  const address = (inner ?? text).trim().replace(/^mailto:/i, '');
  const namesAnother = name.includes('@') && unquoted(name.trim()).toLowerCase() !== address.toLowerCase();
  return namesAnother || address === '' ? text : address;
}

export function isAddress(text: string): boolean {
  return text.length <= 320 && ADDRESS.test(text);
}

/** Whether it has a bullet, a curly quote or another symbol that pasting brings, and addresses do not have. */
export function hasPastedSymbol(address: string): boolean {
  return /[^\p{L}\p{M}\p{N}!-~]/u.test(address);
}

/** The address with straight apostrophes, and without a list's bullet or a stray quote before it. */
export function tidiedAddress(address: string): string {
  return address
    .replaceAll(/[‘’ʼ´`′]/g, "'")
    .normalize('NFKC')
    .replace(/^[^\p{L}\p{N}_]+/u, '');
}
