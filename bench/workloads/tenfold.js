import { megabytes, number } from '../harness/report.js';
import { atMost, medianOf, ratios } from '../harness/statistics.js';

export const LINEAR = atMost(12);

/** Adds to what `operation` gives the `bytes` that the subject allocated meanwhile. */
export async function withAllocation(subject, operation) {
  await subject.ask('startCountingBytes');
  const times = await operation();
  return { ...times, bytes: await subject.ask('finish') };
}

export function reportTenfold(report, work, [small, large], target = LINEAR) {
  const sizes = `${large.label} ÷ ${small.label}`;
  report.target(work, `time, ${sizes}`, ratios(large, small, 'ms'), target, ratios(large, small, 'cpuMs'));
  report.target(work, `bytes allocated, ${sizes}`, ratios(large, small, 'bytes'), target);
  for (const subject of [small, large]) {
    const result = `${number(medianOf(subject, 'ms'))} ms, ${megabytes(medianOf(subject, 'bytes'))}`;
    report.figure(work, subject.label, result, `${number(medianOf(subject, 'cpuMs'))} ms`);
  }
}
