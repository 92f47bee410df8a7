// The style of the matrix's page: light or dark as the browser is, and down to the width of a phone.

export const STYLE = `
:root { color-scheme: light dark; --ink: #1b1b1b; --paper: #fff; --dim: #555; --line: #d8d8d8; --band: #eceff3; --good: #14532d; --good-paper: #d9f2df; --link: #0b5cad; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e8e8e8; --paper: #16181c; --dim: #aab; --line: #3a3f47; --band: #252a32; --good: #b5f0c4; --good-paper: #173a24; --link: #8ab8ff; }
}
body { max-width: 80em; margin: 0 auto; padding: 0 16px 24px; font: 15px/1.4 system-ui, sans-serif; color: var(--ink); background: var(--paper); overflow-wrap: anywhere; }
h1 { margin: 20px 0 4px; font-size: 22px; }
h2 { margin: 32px 0 8px; font-size: 18px; }
h3 { margin: 20px 0 6px; font-size: 16px; }
p, caption { margin: 0 0 10px; color: var(--dim); text-align: left; }
a { color: var(--link); }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
table { border-collapse: collapse; margin-bottom: 10px; }
th, td { padding: 4px 10px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
thead th { background: var(--band); }
th[scope=row] { font: 13px/1.5 ui-monospace, monospace; }
td { color: var(--dim); font-size: 13px; }
td.shown { background: var(--good-paper); color: var(--good); font-weight: 600; white-space: nowrap; }
.wide { overflow-x: auto; }
.wide th, .wide td { min-width: 7em; }
.wide th[scope=row] { min-width: 11em; }
details { border-bottom: 1px solid var(--line); }
summary { padding: 6px 0; cursor: pointer; font-weight: 600; }
summary small { margin-left: 8px; color: var(--dim); font-weight: normal; font-size: 13px; }
`;
