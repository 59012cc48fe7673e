/** Half a unit of the last digit shown. A whole number is meant exactly, but for rounding. */
function toleranceOf(shown) {
  if (Number.isInteger(shown)) return Math.max(1e-4, 1e-5 * Math.abs(shown));
  const [digits, exponent] = shown.toExponential().split('e');
  return 0.5001 * 10 ** (Number(exponent) - (digits.split('.')[1]?.length ?? 0));
}

function agrees(actual, shown) {
  if (Object.is(actual, shown)) return true;
  if (typeof shown === 'number') {
    return typeof actual === 'number' && Math.abs(actual - shown) <= toleranceOf(shown);
  }
  if (typeof shown !== 'object' || !shown || typeof actual !== 'object' || !actual) return false;
  if (Array.isArray(shown) && actual.length !== shown.length) return false;
  return Object.keys(shown).every((key) => agrees(actual[key], shown[key]));
}

export function __check(actual, shown, line) {
  if (agrees(actual, shown)) return actual;
  const print = (value) =>
    JSON.stringify(value, (_, part) => (ArrayBuffer.isView(part) ? [...part] : part));
  throw new Error(`Line ${line} shows ${print(shown)}, but gives ${print(actual)?.slice(0, 999)}.`);
}
