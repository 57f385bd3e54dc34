import { suiteIn } from '../../vitest.config.js';

export default suiteIn('test/browser', 120_000);
