export { TestError } from './errors.js';
export type { FormValues, SubmitOptions } from './form-submission.js';
export type { RequestOptions, TestClient } from './test-client.js';
export type { TestPage } from './test-page.js';
export { type TestApp, type TestAppOptions, useTestApp } from './use-test-app.js';
