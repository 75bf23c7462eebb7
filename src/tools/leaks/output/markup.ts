/** HTML that is safe to put in a page. */
export class Markup {
  constructor(readonly text: string) {}
}

type Content = string | number | Markup | Content[];

function render(content: Content): string {
  if (Array.isArray(content)) return content.map(render).join('');
  return content instanceof Markup
    ? content.text
    : String(content).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** A template whose values stay text, unless they are themselves made by `html`. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(
    strings.reduce((text, piece, index) => text + render(values[index - 1]) + piece),
  );
}
