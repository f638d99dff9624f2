/** The report's style sheet. Each back end has a colour of its own name, and they stay apart for the colour-blind. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --ink: #1c2128; --faint: #59636e; --rule: #e3e7ec; --bad: #c62828;
  --avx512: #7b3fc4; --avx2: #0b66d0; --neon: #0b66d0; --sse: #3fb0e0; --scalar: #00916e;
  --wasm: #d95f02; --js: #c9629f; --loop: #6e7781;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0d1117; --card: #161b22; --ink: #e6edf3; --faint: #9aa4af; --rule: #2b323b; --bad: #ff7b72;
    --avx512: #b78cf7; --avx2: #4493f8; --neon: #4493f8; --sse: #8fdcf7; --scalar: #2fbf94;
    --wasm: #f5923e; --js: #e58fc3; --loop: #9aa4af;
  }
}
* { box-sizing: border-box }
body {
  max-width: 1240px; margin: 0 auto; padding: 32px clamp(10px, 3vw, 28px);
  background: var(--page); color: var(--ink); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
h1 { margin: 0; font-size: 28px; letter-spacing: -0.02em }
h2 { margin: 32px 0 4px; font-size: 19px }
h3 { margin: 0; font-size: 16px }
p { margin: 4px 0; max-width: 90ch }
code { font: 13px ui-monospace, monospace; font-weight: 400 }
h3 code { margin-left: 6px }
.faint, footer { color: var(--faint) }
footer { margin-top: 32px; font-size: 13px }
.card { min-width: 0; padding: 16px; border: 1px solid var(--rule); border-radius: 10px; background: var(--card); break-inside: avoid }
.card > p { font-size: 13px }
.failure { margin-top: 16px; border: 2px solid var(--bad) }
.failure h3 { color: var(--bad) }
.grid { display: grid; gap: 14px; margin-top: 12px; align-items: start; grid-template-columns: repeat(auto-fit, minmax(min(100%, 440px), 1fr)) }
.tiles { display: grid; gap: 10px; margin-top: 12px; grid-template-columns: repeat(auto-fit, minmax(104px, 1fr)) }
.tiles .card { padding: 10px 12px; border-top: 3px solid var(--own) }
.tiles b { display: block; font-size: clamp(19px, 5vw, 26px); line-height: 1.2; white-space: nowrap }
summary { color: var(--faint); font-size: 13px; cursor: pointer }
.scrolls { overflow-x: auto }
.figures { width: 100%; margin-top: 6px; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; white-space: nowrap }
.figures :is(th, td) { padding: 3px 6px; border-top: 1px solid var(--rule); text-align: right }
.figures th:first-child { text-align: left }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 6px 16px; margin: 12px 0 0 }
dt { font-weight: 600 }
dd { margin: 0 }
.uplot { font-family: inherit }
.u-legend { min-height: 28px; font-size: 12px; text-align: left }
.u-legend th { font-weight: 400 }
.u-legend .u-series > * { padding: 2px }
.u-legend.u-inline tr { margin-right: 8px }
.u-legend.u-inline.u-live th::after { content: none }
.u-legend .u-value { font-weight: 600 }
.u-legend .u-marker { width: 16px; height: 0; border-width: 2px 0 0 !important }
.u-legend .u-series:first-child th, .u-legend .u-series:first-child:has(.u-value:empty) { display: none }
`;
