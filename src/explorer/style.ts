/** What the explorer adds to the style of a report. */
export const EXPLORER_STYLE = `
[hidden], body:not(.has-result) .of-result, .has-result #welcome { display: none !important; }
body { max-width: 1480px; margin: 0 auto; padding: 0 20px 32px; }
body.receiving::after {
  content: ""; position: fixed; inset: 8px; border: 3px dashed var(--accent); border-radius: 12px; pointer-events: none;
}
header {
  display: flex; flex-wrap: wrap; gap: 4px 24px; align-items: center; justify-content: space-between;
  padding: 8px 0; border-bottom: 1px solid var(--rule);
}
h1 { margin: 0; font-size: 1.35em; }
h1 .soft { font-weight: 400; }
h2 { margin-top: 1.4em; font-size: 1.05em; }
#spectrum > h2, #inputs h2 { margin-top: 14px; }
#spectrum h2 { margin-bottom: 0; overflow-wrap: anywhere; }
.columns { display: grid; grid-template-columns: 300px minmax(0, 1fr); gap: 0 32px; }
aside { position: sticky; top: 0; align-self: start; max-height: 100vh; margin: 0 -4px; padding: 0 4px; overflow-y: auto; }
aside, .field, .check { font-size: 14px; }

button, select, input[type="text"], textarea {
  padding: 4px 8px; border: 1px solid var(--rule); border-radius: 6px; background: var(--paper); color: inherit;
  font-family: inherit; font-size: 14px;
}
button { padding: 5px 12px; background: var(--tint); cursor: pointer; }
button:hover:enabled { border-color: var(--accent); }
button:disabled { opacity: 0.5; cursor: default; }
button.primary, button[aria-pressed="true"] { border-color: var(--accent); background: var(--accent); color: var(--paper); }
input, progress { accent-color: var(--accent); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
select, input[type="text"], textarea { width: 100%; min-width: 0; text-overflow: ellipsis; }
textarea { margin: 6px 0; font-family: ui-monospace, Menlo, Consolas, monospace; }
summary { margin: 8px 0; color: var(--soft); cursor: pointer; }
#analysis-file { margin-top: 24px; }
.buttons { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; margin: 8px 0; }
.field { display: grid; grid-template-columns: 112px minmax(0, 1fr); gap: 0 8px; align-items: center; margin: 6px 0; }
.field small { grid-column: 1 / -1; color: var(--soft); text-align: right; }
.field .source { font-size: 12px; line-height: 1.25; text-align: left; overflow-wrap: anywhere; }
.field .source:empty { display: none; }
#files ul, #doubts ul { margin: 4px 0; padding-left: 18px; overflow-wrap: anywhere; }
#doubts { white-space: normal; font-size: 14px; }
#message p { overflow-wrap: anywhere; }
.buttons .field { flex: 1 1 200px; grid-template-columns: auto minmax(0, 1fr); margin: 0; }
#spectrum .field { flex-basis: 320px; }
#slices .field { flex: 0 1 170px; }
#slices .field + .field { flex: 1 1 300px; }
#study .field + .field { flex: 0 1 140px; }
.check { display: flex; gap: 6px; align-items: center; padding: 1px 0; white-space: nowrap; }
.check input { margin: 0; }
fieldset { display: grid; grid-template-columns: 1fr 1fr; min-width: 0; margin: 8px 0; padding: 0; border: 0; }
legend { padding: 0; color: var(--soft); }
.whole { grid-column: 1 / -1; }

#welcome { margin-top: 24px; padding: 72px 24px; border: 2px dashed var(--rule); border-radius: 12px; text-align: center; }
#message { position: sticky; top: 0; z-index: 2; }
#message p, .error, .notice {
  margin: 12px 0 0; padding: 8px 12px; border-left: 3px solid var(--accent); background: var(--tint); white-space: pre-line;
}
#message .error, .error { border-color: var(--warn); background: var(--warn-tint); }
.dated, [data-phase="failed"] .outcome, [data-phase="waiting"] .outcome { opacity: 0.45; }
[data-phase="solving"] .outcome { opacity: 0.45; transition: opacity 0.2s 0.4s; }
[data-phase="waiting"] .handles { display: none; }

#spectrum { display: flex; flex-direction: column; }
#spectrum > * { margin-top: 0; }
/* Above the picture, whose height changes with the assumptions, the slider stays still. */
#spectrum > :is(h2, #bend) { order: -1; }
#bend .buttons { flex-wrap: nowrap; margin-bottom: 0; }
#bend input[type="text"] { width: 96px; }
#bend input[type="range"] { min-width: 0; }
#bend .note { margin: 0; }
#bend .rejected { color: var(--warn); font-weight: 600; }

.beside { position: relative; }
#cautions { font-size: 13px; line-height: 1.35; }
#cautions .count { position: sticky; top: 0; margin: 0; padding-bottom: 2px; background: var(--paper); font-weight: 600; }
#cautions .warnings { margin: 0; }
#invalid .invalid { margin: 8px 0 0; padding: 6px 12px; font-size: 14px; line-height: 1.35; }
.remedies { display: flex; flex-wrap: wrap; gap: 4px; margin-top: 4px; }
.invalid .remedies { display: inline-flex; margin: 0 0 0 8px; }
.remedies button { padding: 1px 8px; background: var(--paper); font-size: 12px; }
#other-keys label { overflow-wrap: anywhere; }
/* The column is always there, so that a new caution does not move the edges. */
@media (min-width: 1200px) {
  .beside { padding-right: 336px; }
  #cautions { position: absolute; inset: 4px 0 0 auto; width: 320px; overflow-y: auto; }
}

.stage { position: relative; user-select: none; -webkit-user-select: none; }
.stage .plot { margin: 0; }
.handles { position: absolute; left: 0; right: 0; }
.handle { position: absolute; width: 16px; height: 100%; margin-left: -8px; outline: 0; cursor: ew-resize; touch-action: pan-y; }
.handle::before { content: ""; position: absolute; inset: 0 7.5px; background: var(--ink); opacity: 0.14; }
.handle::after {
  content: ""; position: absolute; top: var(--grip); left: 50%; transform: translate(-50%, -50%);
  min-width: 9px; height: 12px; border: 1.5px solid var(--accent); border-radius: 6px; background: var(--paper);
  color: var(--paper); font-size: 12px; line-height: 16px; white-space: nowrap;
}
.handle.chosen::after { background: var(--accent); }
/* On a layer of its own, a moving handle does not make the picture be painted again. */
.handle:is(:hover, :focus) { z-index: 1; will-change: transform; }
.handle:is(:hover, :focus)::before { inset: 0 7px; background: var(--accent); opacity: 0.8; }
.handle:is(:hover, :focus)::after { content: attr(aria-valuenow); height: 16px; padding: 0 5px; background: var(--accent); }

@media (max-width: 860px) {
  body { padding: 0 12px 32px; }
  .columns { display: flex; flex-direction: column; }
  aside, main { display: contents; }
  #message, #welcome { order: -4; }
  #invalid, #spectrum { order: -2; }
  #welcome { padding: 24px 12px; }
  [data-phase="waiting"] #inputs { order: -3; }
  #settings { order: -1; }
}
`;
