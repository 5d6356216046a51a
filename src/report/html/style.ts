export const STYLE: string = `
:root {
  color-scheme: light dark;
  --page: #fff; --ink: #1c2128; --faint: #57606a; --rule: #d0d7de; --panel: #f6f8fa; --link: #0b5cad; --mark: #fff0a8;
  --proved: #116329; --unrefuted: #0b5cad; --refuted: #b3261e; --inconclusive: #7a5b00;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #11151a; --ink: #e6edf3; --faint: #a3adb8; --rule: #39424d; --panel: #1a2028; --link: #79b8ff; --mark: #5c4a00;
    --proved: #6fdd8b; --unrefuted: #79b8ff; --refuted: #ff948c; --inconclusive: #e3c262;
  }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
main { max-width: 66rem; margin: 0 auto; padding: 1.25rem 1rem 4rem; }
h1 { font-size: 1.7rem; line-height: 1.2; margin: 0 0 .4rem; }
h2 { font-size: 1.3rem; margin: 2.2rem 0 .6rem; }
h3 { font-size: 1.12rem; margin: 1.4rem 0 .4rem; }
h4 { font-size: 1rem; margin: 1.4rem 0 .3rem; }
p, ul { margin: .5rem 0; }
ul { padding-left: 1.2rem; }
a { color: var(--link); }
.lines { white-space: pre-line; }
.faint, figcaption, small { color: var(--faint); }
.lead { font-size: 1.08rem; }
.cards { display: grid; gap: .8rem; grid-template-columns: repeat(auto-fit, minmax(min(17rem, 100%), 1fr)); margin: 1rem 0; }
.card { background: var(--panel); border: 1px solid var(--rule); border-radius: 8px; padding: .7rem .9rem; }
.card h3 { font-size: 1rem; margin: 0; }
.card p { margin: .3rem 0; line-height: 1.4; }
.card .verdict { white-space: normal; }
.card a { color: inherit; text-decoration-color: var(--rule); }
.verdict { font-weight: 600; white-space: nowrap; }
.proved { color: var(--proved); } .unrefuted { color: var(--unrefuted); }
.refuted { color: var(--refuted); } .inconclusive { color: var(--inconclusive); }
.scroll { overflow-x: auto; max-width: 100%; }
table { border-collapse: collapse; }
th, td { border-bottom: 1px solid var(--rule); padding: .3rem .6rem; text-align: left; vertical-align: top; overflow-wrap: normal; }
tbody th { font-weight: 400; }
.grid { width: 100%; }
.grid small { display: block; }
.grid .group th { font-weight: 700; padding-top: 1rem; }
.work { font-variant-numeric: tabular-nums; font-size: .92rem; }
.work td { white-space: nowrap; }
.prose { font-size: .92rem; }
.panels > svg { display: block; max-width: 100%; height: auto; border-radius: 6px; }
.work td, .work thead th + th { text-align: right; }
mark { background: var(--mark); color: inherit; font-weight: 700; outline: 2px solid var(--refuted); padding: 0 .25rem; }
figure { margin: .9rem 0; }
figcaption { font-size: .92rem; margin-bottom: .2rem; }
pre { background: var(--panel); border-radius: 6px; padding: .6rem .8rem; font-size: .85rem; white-space: pre-wrap; }
math { font-size: 1.1rem; math-style: normal; display: flex; flex-wrap: wrap; align-items: baseline; justify-content: safe center; }
math > * { padding: .4rem 0; }
@supports (-moz-appearance: none) { math { display: inline; } }
.finding { border-top: 2px solid var(--rule); margin-top: 1.2rem; }
.finding:target { border-top-color: var(--link); }
.plots { display: grid; gap: 0 1.5rem; grid-template-columns: repeat(auto-fit, minmax(min(19rem, 100%), 1fr)); }
.plots h5 { font-size: 1rem; margin: .8rem 0 0; }
.plots svg { display: block; width: 100%; height: auto; }
@media screen and (max-width: 40rem) {
  h1 { font-size: 1.35rem; }
  .lead { font-size: 1rem; }
  .grid tr { display: flex; flex-wrap: wrap; border-bottom: 1px solid var(--rule); }
  .grid th, .grid td { border: 0; flex: 1 1 0; padding: .25rem .15rem; font-size: .85rem; }
  .grid tr > :first-child { flex-basis: 100%; font-size: .95rem; }
}
@media print {
  body { font-size: 10.5pt; }
  main { max-width: none; padding: 0; }
  .scroll { overflow: visible; }
  .work td { white-space: normal; overflow-wrap: anywhere; }
  .back { display: none; }
  math { font-size: .85rem; }
  #grid { break-before: page; }
  figure, tr, pre, .card { break-inside: avoid; }
  h2, h3, h4, h5 { break-after: avoid; }
}
`;
