// Cells as spreadsheets put them on the clipboard: tabs, line ends, and quotes around either.

const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;

export function parseCells(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.replace(/\r\n?/g, "\n").replace(/\n$/, "").matchAll(CELL)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

// A leading apostrophe keeps a spreadsheet from running the text as a formula.
const guard = (text) => (/^[=+\-@]/.test(text) ? `'${text}` : text);
export const unguard = (text) => text.replace(/^'(?=[=+\-@])/, "");

export const joinCells = (rows) => rows.map((cells) => cells.map(guard).join("\t")).join("\n");
