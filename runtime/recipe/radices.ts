/** The radices that are prebuilt for each kernel family. */
const all = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 16];
export const prebuiltRadices = {
  whole: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16],
  spread: all.filter((r) => r >= 4),
  pass: all,
  collect: all,
  merge: [4, 8],
  passBack: [2, 3, 4, 5, 7, 8],
  filter: [4, 8],
};
