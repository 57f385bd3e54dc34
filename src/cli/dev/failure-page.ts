import { html, raw } from '../../support/safe-html.js';
import { reloadScriptTag } from './live-reload.js';

/** What the browser shows while the application cannot start. */
export function failurePage(failure: string, version: string): string {
  const page = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>The application is not running</title>
        <style>
          :root {
            color-scheme: light dark;
            font:
              1rem/1.5 system-ui,
              sans-serif;
          }
          body {
            max-width: 60rem;
            margin: 3rem auto;
            padding: 0 1rem;
          }
          pre {
            padding: 1rem;
            border-left: 4px solid #d33;
            background: #d331;
            white-space: pre-wrap;
          }
        </style>
      </head>
      <body>
        <h1>The application is not running</h1>
        <pre>${failure}</pre>
        <p>This page reloads when you save a file.</p>
        ${raw(reloadScriptTag(version))}
      </body>
    </html>`;
  return String(page);
}
