/** The look that the reports and the explorer share. */
export const PAGE_STYLE = `
:root {
  color-scheme: light dark;
  --paper: #fff; --tint: #f4f5f7; --rule: #d5d9df; --ink: #16181d; --soft: #575e6a;
  --accent: #0072b2; --warn: #8a4b00; --warn-tint: #fff5e2; --stop: #b3001b; --stop-tint: #fdecee;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --paper: #14161a; --tint: #1e2127; --rule: #393e47; --ink: #e6e8ec; --soft: #a3aab6;
    --accent: #56b4e9; --warn: #f2bd66; --warn-tint: #2d2413; --stop: #ff8a94; --stop-tint: #38181c;
  }
  .plot [stroke="#0072b2"] { stroke: #3da0e0; }
  .plot [fill="#0072b2"] { fill: #3da0e0; }
  .plot [stroke="#d55e00"] { stroke: #f58432; }
  .plot [fill="#d55e00"] { fill: #f58432; }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
article { max-width: 900px; margin: 0 auto; padding: 24px 16px 48px; }
h1, p, li, dd { overflow-wrap: anywhere; }
h1 { margin: 0 0 4px; font-size: 1.7em; line-height: 1.2; }
h2 { margin: 1.8em 0 0.6em; padding-bottom: 4px; border-bottom: 1px solid var(--rule); font-size: 1.2em; }
sub, sup { line-height: 0; }
a { color: var(--accent); }
code, pre { font: 0.86em/1.5 ui-monospace, Menlo, Consolas, monospace; }
pre { padding: 12px; border-radius: 6px; background: var(--tint); white-space: pre-wrap; overflow-wrap: anywhere; }
.soft, footer { color: var(--soft); }
.note, footer { font-size: 0.9em; }
.note { margin: 2px 0; color: var(--soft); }
footer { margin-top: 3em; }
.contents ul { margin: 16px 0; padding: 8px 12px; border-radius: 6px; background: var(--tint); columns: 17em; list-style: none; font-size: 0.93em; }
.contents li { break-inside: avoid; }
@media print { .contents { display: none; } }
figure { margin: 20px 0; break-inside: avoid; }
.plot { display: block; max-width: 100%; height: auto; margin: 0 auto; color: var(--ink); }
.plot .paper { fill: none; }
.narrow { display: none; }
.caption { margin: 16px 0 6px; font-weight: 600; }
.scrolls {
  margin-bottom: 8px; overflow-x: auto;
  background: linear-gradient(var(--paper), var(--paper)) right / 24px 100% no-repeat local,
    linear-gradient(to left, #8889, transparent) right / 16px 100% no-repeat;
}
table { min-width: 100%; border-collapse: collapse; font-size: 0.93em; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 10px; text-align: right; white-space: nowrap; }
th:first-child { position: sticky; left: 0; background: var(--paper); text-align: left; }
thead th { border-bottom: 1px solid var(--ink); vertical-align: bottom; white-space: normal; }
tbody th { font-weight: 400; }
tbody th, th.name { text-align: left; }
tr.slice > * { border-top: 2px solid var(--soft); }
tbody tr > * { border-bottom: 1px solid var(--rule); }
td.low { color: var(--warn); font-weight: 600; }
.warnings { margin: 16px 0; padding: 0; list-style: none; }
.warnings li { margin: 6px 0; padding: 8px 12px; border-left: 3px solid var(--warn); background: var(--warn-tint); }
.warnings strong { color: var(--warn); }
.warnings .is-note { border-color: var(--rule); background: var(--tint); }
.warnings .is-note strong { color: var(--soft); }
.invalid { margin: 16px 0; padding: 10px 14px; border: 2px solid var(--stop); border-radius: 6px; background: var(--stop-tint); }
.invalid strong { color: var(--stop); font-size: 1.1em; }
.invalid p { margin: 4px 0 0; }
dl { display: grid; grid-template-columns: fit-content(35%) minmax(0, 1fr); gap: 4px 16px; }
dt { font-weight: 600; overflow-wrap: anywhere; }
dd { margin: 0; }
.channel { float: left; min-width: 4.5em; padding-right: 0.7em; }
.of-channel { padding-left: 4.5em; }
@media screen and (max-width: 600px) {
  .wide { display: none; }
  .narrow { display: block; }
  table { font-size: 0.78em; }
  th, td { padding: 3px 4px; }
}
`;
