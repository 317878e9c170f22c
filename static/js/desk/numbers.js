// Numbers as people type them, or paste them from a spreadsheet.

const plain = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** One mark and three digits: 1,234 may be either of two numbers, and so may 1.234 among decimal commas. */
const mayBeThousands = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

/** @param {string} text */
export function saysFailed(text) {
  return /^(fail(ed|ure)?|error|crashed|diverged|nan)$/i.test(text.trim());
}

/**
 * Returns a reader for some cells. Their decimal mark is the one that they show between them, and it never guesses one.
 * @param {string[]} cells
 * @returns {(text: string) => number} throws for what is not clearly a number
 */
export function numberReader(cells) {
  const tidy = (/** @type {string} */ text) => text.trim().replaceAll("−", "-");
  const isShown = (/** @type {string} */ mark) =>
    cells.map(tidy).some((text) => text.includes(mark) && plain.test(text.replace(",", ".")) && !mayBeThousands.test(text));
  const [hasCommas, hasPoints] = [isShown(","), isShown(".")];
  return (given) => {
    const text = tidy(given);
    const value = Number(text.replace(",", "."));
    if (!plain.test(text.replace(",", ".")) || !Number.isFinite(value))
      throw new Error(`"${given}" is not a number such as 12.5, with no unit and no thousands separator`);
    const isInDoubt = text.includes(",") ? !hasCommas || hasPoints : hasCommas;
    if (mayBeThousands.test(text) && isInDoubt)
      throw new Error(`${text} could be two numbers: write ${text.replace(/[.,]/, "")}, or ${text}0 for decimals`);
    return value;
  };
}
