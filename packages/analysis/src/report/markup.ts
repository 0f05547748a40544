// SVG and HTML as text. Whatever a user has named goes through `escapeMarkup`.

type Attributes = Record<string, string | number>;

/** XML has no way to write most control characters, so they go. */
export function escapeMarkup(text: string): string {
  return text.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, " ").replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function opening(name: string, attributes: Attributes): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? Number(value.toFixed(1)) : escapeMarkup(value)}"`,
  );
  return `<${name}${written.join("")}>`;
}

/** `children` are markup. Without them it is one of HTML's elements that have no end tag. */
export function element(name: string, attributes: Attributes, children: string[] | null = []): string {
  return opening(name, attributes) + (children ? `${children.join("")}</${name}>` : "");
}

export const holding = (name: string, words: string, attributes: Attributes = {}): string =>
  element(name, attributes, [escapeMarkup(words)]);

export const text = (words: string, attributes: Attributes): string => holding("text", words, attributes);
