import { printProfile } from './profile.js';

const WARM_UP_SECONDS = 6;
const MOST_WARM_UPS = 4;
const PROFILE_SECONDS = 4;

/** Starts and checks each contender in turn, and leaves it paused. */
export async function startEach(contenders, begin) {
  const subjects = [];
  for (const contender of contenders) {
    const subject = await begin(contender);
    subject.pause();
    subjects.push(subject);
  }
  return subjects;
}

/** Gives each a turn in every round. Who goes first moves on by one each time. */
export function* turns(subjects, rounds) {
  for (let round = 0; round < rounds; round++) {
    for (const index of subjects.keys()) yield subjects[(index + round) % subjects.length];
  }
}

/** Lets one paused subject run for as long as `work` takes. */
export async function inTurn(subject, work) {
  subject.resume();
  const result = await work();
  subject.pause();
  return result;
}

/**
 * Warms each subject up, and then fills its `samples` with what `sample(subject, seconds)` gives in each round.
 * `isWarm` is given the `warmUps` so far, and may ask for more. `wake` runs untimed at the start of a turn.
 */
export async function measure(subjects, run, { sample, wake, isWarm = () => true }) {
  const turn = (subject, work) =>
    inTurn(subject, async () => {
      await wake?.(subject);
      return work();
    });
  for (const subject of subjects) {
    subject.samples = [];
    subject.warmUps = [];
    do subject.warmUps.push(await inTurn(subject, () => sample(subject, WARM_UP_SECONDS)));
    while (subject.warmUps.length < MOST_WARM_UPS && !isWarm(subject.warmUps));
  }
  for (const subject of turns(subjects, run.rounds)) {
    subject.samples.push(await turn(subject, () => sample(subject, run.seconds)));
  }
  for (const subject of run.profile ? subjects : []) {
    const work = () => sample(subject, PROFILE_SECONDS);
    printProfile(await turn(subject, () => subject.watch('startProfile', work)), subject, run);
  }
}

/** Repeats `operation` for about `seconds`, and gives the mean of each figure that it gives. */
export async function repeat(seconds, operation) {
  const results = [];
  const end = performance.now() + seconds * 1000;
  do results.push(await operation());
  while (performance.now() < end);
  const mean = (key) => results.reduce((sum, result) => sum + result[key], 0) / results.length;
  return Object.fromEntries(Object.keys(results[0]).map((key) => [key, mean(key)]));
}
