import { parseArgs } from 'node:util';
import { CONTENDERS } from './contenders.js';
import { BenchmarkError } from './errors.js';

const FLAGS = {
  workloads: { type: 'string', short: 'w' },
  contenders: { type: 'string', short: 'c' },
  rounds: { type: 'string', short: 'r' },
  seconds: { type: 'string', short: 's', default: '0.8' },
  connections: { type: 'string', default: '16' },
  node: { type: 'string', default: '24' },
  'log-level': { type: 'string', default: 'info' },
  'skip-peer-build': { type: 'boolean' },
  profile: { type: 'boolean' },
  check: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
};

export function readOptions(workloads) {
  const flags = parse();
  const known = { workloads: Object.keys(workloads), contenders: Object.keys(CONTENDERS) };
  const contenders = namesIn(flags.contenders ?? (flags.profile ? 'railkeep' : undefined), known.contenders);
  const chosen = namesIn(flags.workloads, known.workloads);
  if (!contenders.includes('railkeep')) contenders.push('railkeep');
  return {
    workloads: chosen,
    contenders,
    peers: contenders
      .map((name) => CONTENDERS[name])
      .filter((each) => each.isPeer && chosen.some((name) => each[workloads[name].peers])),
    rounds: Math.round(numberIn('rounds', flags.rounds ?? (flags.profile ? '1' : '21'), 1, 100)),
    seconds: numberIn('seconds', flags.seconds, 0.2, 60),
    connections: Math.round(numberIn('connections', flags.connections, 1, 256)),
    nodeChoice: flags.node,
    logLevel: flags['log-level'],
    skipPeerBuild: flags['skip-peer-build'],
    profile: flags.profile,
    check: flags.check,
    help: flags.help && usage(known),
  };
}

function parse() {
  try {
    return parseArgs({ options: FLAGS }).values;
  } catch (error) {
    throw new BenchmarkError(`${error.message}. See --help.`);
  }
}

function namesIn(list, known) {
  if (list === undefined) return known;
  const names = list.split(',').map((name) => name.trim());
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new BenchmarkError(`There is no "${unknown}". Choose from ${known.join(', ')}.`);
  return known.filter((name) => names.includes(name));
}

function numberIn(flag, text, least, most) {
  if (Number(text) >= least && Number(text) <= most) return Number(text);
  throw new BenchmarkError(`--${flag} must be a number from ${least} to ${most}, but is "${text}".`);
}

const usage = ({ workloads, contenders }) => `npm run bench -- [flags]

  -w, --workloads a,b   ${workloads.join(', ')}
  -c, --contenders a,b  ${contenders.join(', ')}
  -r, --rounds 21       interleaved rounds
  -s, --seconds 0.8     of load on each server in a round
  --connections 16      of the load generator
  --node 24             24, "current" or the path of a node
  --log-level info      of every server
  --skip-peer-build     use the peers as they were last compiled
  --profile             profile Railkeep, or those named by --contenders
  --check               check that the contenders do the same work, and time nothing`;
