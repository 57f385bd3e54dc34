export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export const medianOf = (subject, figure) => median(subject.samples.map((sample) => sample[figure]));

/** One subject's figure over another's, round by round. */
export function ratios(over, under, figure) {
  return over.samples.map((sample, round) => sample[figure] / under.samples[round][figure]);
}

/** The peer with the lowest figure, if any ran. */
export function bestPeer(subjects, figure) {
  const peers = subjects.filter(({ isPeer }) => isPeer);
  return peers.toSorted((a, b) => medianOf(a, figure) - medianOf(b, figure))[0];
}

const target = (words, holds) => (limit) => ({
  text: `${words} ${limit}`,
  isMet: (value) => holds(value, limit),
});

export const atLeast = target('at least', (value, limit) => value >= limit);
export const atMost = target('at most', (value, limit) => value <= limit);
export const above = target('above', (value, limit) => value > limit);
export const under = target('under', (value, limit) => value < limit);
/** For a figure that is only there to compare with. */
export const NO_TARGET = { text: 'none' };
