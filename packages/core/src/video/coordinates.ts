// Finds a place on Earth in a file's own text.

const ISO_6709 = /^[+-]\d+(\.\d+)?[+-]\d+(\.\d+)?([+-]\d+(\.\d+)?)?(CRS\w+)?\/?$/;

/** As cameras, maps and people write them amid other words. */
const SPELLINGS = [
  // +48.8577+002.2950/
  /[+-]\d{1,6}\.\d+[+-]\d{1,7}\.\d+|(?<![\w+/])[+-]\d{2,6}[+-]\d{3,7}\//,
  // 48.8577, -2.2950. Fewer decimals are more likely a lens or a frame rate.
  /(?<![\d.:])\d{1,3}\.\d{3,}\s*(?:[,;/\s]|%2C)\s*[+-]?\d{1,3}\.\d{3,}/i,
  // 48.8577 N 2.2950 E, and 48°51'28"N 2°17'42"E
  /\d(?:[.°º]| deg)[\d.°º'"′″\s]{0,20}[NS][\s,;/]*\d+(?:[.°º]| deg)[\d.°º'"′″\s]{0,20}[EW]\b/,
  // N48.8577 E2.2950
  /\b[NS]\s?\d{1,2}[.°º][\d.°º'"′″\s]{1,20}[,;/]?\s*[EW]\s?\d{1,3}[.°º]/,
  // lat=48.85, GPS (2.29, 48.85), geo:48.85,2.29
  /(?<![a-z])(?:gps\w*|geo|lat(?:itude)?|lo?ng?(?:t?itude)?)\b[\s"':=(]{1,6}[+-]?\d{1,3}\.\d/i,
];

/** Whether the text is a latitude and a longitude, as a container's location tag holds them. */
export function isIso6709(text: string): boolean {
  return ISO_6709.test(text);
}

export function holdsCoordinates(text: string): boolean {
  return isIso6709(text) || SPELLINGS.some((spelling) => spelling.test(text));
}
