export const PAGE_STYLE = `
html { color: #1f2429; background: #fff; font: 16px/1.5 system-ui, 'Segoe UI', Helvetica, Arial, sans-serif; }
html { -webkit-text-size-adjust: 100%; text-size-adjust: 100%; }
body { margin: 0; padding: 2.5rem 1rem; overflow-wrap: anywhere; }
main { max-width: 760px; margin: 0 auto; }
header { border-left: 4px solid #0072b2; padding-left: 1rem; }
.answer { margin: 0; font-size: 1.3rem; line-height: 1.4; white-space: pre-line; }
h1 { margin: 0.5rem 0 0; font-size: 0.9rem; font-weight: 400; color: #59636e; }
h2 { margin: 2.25rem 0 0.75rem; padding-bottom: 0.25rem; font-size: 1.1rem; border-bottom: 1px solid #d5dae0; }
p { margin: 0.75rem 0; }
.notice { padding: 0.5rem 0.75rem; font-size: 0.9rem; background: #fdf6e3; border-left: 4px solid #e69f00; }
.notice strong { margin-right: 0.25em; font: 600 0.8rem ui-monospace, Menlo, Consolas, monospace; color: #7a5200; }
.replay { display: inline-block; padding: 0.3rem 0.9rem; color: #fff; background: #0072b2; border-radius: 6px; text-decoration: none; }
.note { font-size: 0.9rem; color: #444c55; }
.lines span { display: block; }
.lines span:first-child:has(+ .indented) { font-weight: 600; }
.lines .indented { padding-left: 2em; text-indent: -1em; }
.file { margin: 0.15rem 0 0; font-size: 0.75rem; color: #59636e; text-align: right; }
figure { margin: 1rem 0; break-inside: avoid; }
.pair { display: grid; grid-template-columns: 1fr 1fr; column-gap: 20px; }
svg { display: block; width: 100%; height: auto; }
.narrow { display: none; max-width: 440px; }
pre { padding: 0.75rem; font-size: 0.85rem; white-space: pre-wrap; background: #f4f6f8; border-radius: 4px; }
table { min-width: 100%; border-collapse: collapse; font-size: 0.875rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3rem 0.5rem; text-align: left; vertical-align: top; overflow-wrap: normal; }
th { vertical-align: bottom; border-bottom: 1px solid #59636e; }
td { white-space: nowrap; border-bottom: 1px solid #0000001a; }
tr:has(> :nth-child(9)) > * { padding-inline: 0.38rem; }
.long { min-width: 10.5em; white-space: normal; overflow-wrap: anywhere; }
.number { text-align: right; }
.number + :not(.number) { padding-left: 1.25em; }
summary { cursor: pointer; color: #0072b2; }
/* A shadow shows at an edge while there is more to scroll to: the white covers move with the table. */
.scroll {
  overflow-x: auto;
  background:
    linear-gradient(to right, #fff 50%, #fff0) left / 40px 100% no-repeat local,
    linear-gradient(to left, #fff 50%, #fff0) right / 40px 100% no-repeat local,
    linear-gradient(to right, #0003, #0000) left / 14px 100% no-repeat,
    linear-gradient(to left, #0003, #0000) right / 14px 100% no-repeat;
}
/* A table of many columns may be wider than the text. */
@media screen and (min-width: 820px) {
  .scroll:has(th:nth-child(10)) {
    position: relative; left: 50%; translate: -50%;
    width: max-content; min-width: 100%; max-width: calc(100vw - 3rem);
  }
}
@media screen and (max-width: 680px) {
  body { padding: 1.25rem 0.75rem; }
  header { padding-left: 0.75rem; }
  .answer { font-size: 1.1rem; }
  table { font-size: 0.8125rem; }
  th, td { padding: 0.3rem 0.4rem; }
  .pair { display: block; }
  .wide { display: none; }
  .narrow { display: block; }
}
@media print {
  @page { margin: 1cm; }
  tr:has(> :nth-child(10)) > * { padding-inline: 0.2rem; font-size: 0.55rem; }
  .long { min-width: 0; }
  .scroll { overflow: visible; background: none; }
  table { font-size: 0.7rem; }
}
`;
