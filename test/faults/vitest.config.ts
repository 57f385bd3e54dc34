import { suiteIn } from '../../vitest.config.js';

export default suiteIn('test/faults', 600_000);
