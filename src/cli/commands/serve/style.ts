// What the preview adds to the style of the docs page.

export const PREVIEW_STYLE = `
#sieve-bar fieldset { border: 1px solid #555; border-radius: 4px; margin: 0; padding: 2px 10px 6px; }
#sieve-bar fieldset label { display: inline-block; margin-right: 10px; }
#sieve-problem { position: sticky; top: 0; z-index: 10000; background: #8b1a1a; color: #fff; overflow-wrap: anywhere; }
.sieve-stale #swagger-ui, .sieve-stale #sieve-panel { opacity: 0.3; }
#sieve-panel { padding: 10px 20px; border-bottom: 1px solid #ccc; background: #fff; color: #1b1b1b; font: 14px/1.5 sans-serif; }
#sieve-panel summary { cursor: pointer; font-weight: bold; }
#sieve-panel ul { max-height: 40vh; margin: 4px 0; overflow: auto; overflow-wrap: anywhere; }
#sieve-panel small { display: block; color: #555; font-size: 13px; }
#sieve-panel form { margin-top: 6px; }
#sieve-panel input { margin: 0 8px; padding: 3px 6px; font: inherit; }
`;
