import { raw } from '../../support/safe-html.js';

export const STYLE = raw(`
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --text: #1b2028; --soft: #586172; --line: #dfe3e9; --link: #1d55c9;
  --bad: #b3202c; --bad-wash: #fdeced; --good: #17683a; --warn: #855200; --chosen: #e9effc;
  --mono: 0.8125rem/1.6 ui-monospace, 'SF Mono', Menlo, Consolas, monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151a; --card: #1a1e25; --text: #e4e7ec; --soft: #9ea7b6; --line: #2e3540; --link: #8db2ff;
    --bad: #ff9097; --bad-wash: #3b1d22; --good: #6fd39a; --warn: #f0bd62; --chosen: #212c42;
  }
}
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--text); font: 0.9375rem/1.5 system-ui, sans-serif }
a { color: var(--link) }
code, pre { font: var(--mono) }
main { width: 100%; max-width: 68rem; margin: 0 auto; padding: 2rem 1.5rem 4rem; overflow-wrap: anywhere }
h1 { margin: 0.25rem 0; font-size: 1.5rem; line-height: 1.3; white-space: pre-wrap }
h2 { margin: 1.75rem 0 0.5rem; font-size: 1rem }
h2 small { margin-left: 0.5rem; font-size: 0.8125rem; font-weight: 400 }
p { margin: 0.25rem 0 }
small, .soft { color: var(--soft) }
.bad { color: var(--bad) } .good { color: var(--good) } .warn { color: var(--warn) }
.kind { font-weight: 600 } .kind code { margin-left: 0.5rem; color: var(--soft) }
.message { margin-bottom: 0.75rem; white-space: pre-wrap }
.crash { border-top: 4px solid var(--bad) } .crash header { margin-bottom: 1.25rem }
.card { border: 1px solid var(--line); border-radius: 8px; background: var(--card); overflow: hidden }
.card > * + * { border-top: 1px solid var(--line) }
.card > p, summary { margin: 0; padding: 0.5rem 1rem }
summary { color: var(--soft); font-size: 0.8125rem; cursor: pointer }
.source { margin: 0; padding: 0.5rem 0; overflow-x: auto }
.source > span { display: block; min-width: max-content; padding-right: 1rem }
.source i { display: inline-block; width: 3.5rem; padding-right: 1rem; color: var(--soft); font-style: normal; text-align: right; user-select: none }
.source [aria-current] { background: var(--bad-wash); box-shadow: inset 3px 0 var(--bad) }
.source [aria-current] i { color: var(--bad); font-weight: 700 }
table { width: 100%; border-collapse: collapse }
th, td { padding: 0.4rem 1rem; font: var(--mono); text-align: left; vertical-align: top }
tr + tr { border-top: 1px solid var(--line) }
th { width: 34%; color: var(--soft) }
td small { display: block; font: inherit } td small span { margin-right: 1rem }
.time { width: 1%; color: var(--soft); text-align: right; white-space: nowrap }
.inspector { display: grid; grid-template-columns: 20rem minmax(0, 1fr); min-height: 100vh }
nav { position: sticky; top: 0; height: 100vh; overflow-y: auto; border-right: 1px solid var(--line); background: var(--card) }
nav h2 { margin: 0; padding: 1rem }
nav a { display: block; padding: 0.5rem 1rem; border-top: 1px solid var(--line); color: inherit; text-decoration: none }
nav a:hover, nav a[aria-current] { background: var(--chosen) }
nav a[aria-current] { box-shadow: inset 3px 0 var(--link) }
nav a > * { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
@media (max-width: 50rem) {
  .inspector { display: block }
  nav { position: static; height: auto; max-height: 35vh; border: 0; border-bottom: 1px solid var(--line) }
  main { padding: 1.25rem 1rem }
  th { width: 45% } th, td { padding-inline: 0.6rem }
}`);
