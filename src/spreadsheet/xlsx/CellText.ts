/** Gathers the text of a cell or a shared string, which may come in runs, without its phonetic guide. */
export class CellText {
  #text = '';
  #inValue = false;
  #inGuide = false;

  open(tag: string): void {
    if (tag === 'rPh') this.#inGuide = true;
    this.#inValue = !this.#inGuide && (tag === 't' || tag === 'v');
  }

  add(text: string): void {
    if (this.#inValue) this.#text += text;
  }

  close(tag: string): void {
    if (tag === 'rPh') this.#inGuide = false;
    this.#inValue = false;
  }

  /** Excel writes a character that XML cannot hold as `_x000D_`. */
  take(): string {
    const text = this.#text;
    this.#text = '';
    return text.replaceAll(/_x([\dA-F]{4})_/g, (_escape, code: string) =>
      String.fromCharCode(Number.parseInt(code, 16)),
    );
  }
}
