import { suiteIn } from '../../vitest.config.js';

export default suiteIn('test/package', 600_000);
