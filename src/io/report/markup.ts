/** HTML and SVG from templates in which every value is text unless it is markup already. */
import { printable } from "../../base/errors.js";

export class Markup {
  constructor(readonly text: string) {}
}

export type Part = Markup | string | number | false | undefined | readonly Part[];

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (Array.isArray(part)) return part.map(render).join("");
  if (part === false || part === undefined) return "";
  return printable(String(part)).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function html(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.map((text, at) => text.replace(/\n\s*/g, "\n") + render(parts[at])).join(""));
}

/** A coordinate, to a tenth of a pixel. */
export function px(value: number): number {
  return Math.round(10 * value) / 10;
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `min`. */
export function roundStep(min: number): number {
  const power = 10 ** Math.floor(Math.log10(min));
  return ([1, 2, 5].find((times) => times * power >= min) ?? 10) * power;
}

export function legend(entries: readonly (readonly [kind: string, words: string])[]): Markup {
  return html`<p class="legend">${entries.map(([kind, words]) => html`<span><i class="${kind}"></i>${words}</span>`)}</p>`;
}

/** The first column is text, and the others are figures. */
export function table(header: readonly string[], rows: readonly (readonly Part[])[]): Markup {
  const body = rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`);
  return html`<div class="scroll"><table><tr>${header.map((cell) => html`<th>${cell}</th>`)}</tr>${body}</table></div>`;
}

/** A bar that is filled between two shares of its length. */
export function bar(from: number, to: number): Markup {
  return html`<div class="bar"><i style="margin-left:${px(100 * from)}%;width:${px(100 * (to - from))}%"></i></div>`;
}
