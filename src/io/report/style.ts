import { Markup } from "./markup.js";

/** Blue and orange stay apart for colour-blind readers and in print. */
export const STYLE = new Markup(`
:root{color-scheme:light dark;--ink:#1c2430;--soft:#5b6675;--line:#dde2e9;--page:#fff;--card:#f6f8fa;--good:#1f6fc4;--warn:#d9730d;--partly:#9cc3ee;--spare:#c5ccd6}
@media(prefers-color-scheme:dark){:root{--ink:#e6eaf0;--soft:#9aa5b4;--line:#343c48;--page:#14181e;--card:#1c222b;--good:#5aa2f0;--warn:#f0993e;--partly:#35608f;--spare:#454f5e}}
*{box-sizing:border-box}
body{font:15px/1.45 system-ui,sans-serif;color:var(--ink);background:var(--page);max-width:1000px;margin:0 auto;padding:24px 20px 48px;overflow-wrap:anywhere}
h1{font-size:22px;margin:0 0 14px}h2{font-size:17px;margin:30px 0 8px}h3{font-size:14px;margin:10px 0 4px}p{margin:6px 0}
.soft,.legend,th{color:var(--soft);font-size:13px}
.figures,.pair{display:grid;gap:12px}
.figures{grid-template-columns:repeat(auto-fit,minmax(150px,1fr));margin:12px 0}
.pair{grid-template-columns:repeat(auto-fit,minmax(260px,1fr));gap:0 32px}
.figures div{background:var(--card);border:1px solid var(--line);border-radius:8px;padding:10px 14px;min-width:0;break-inside:avoid}
.figures b{display:block;font-size:24px}.headline{font-size:18px}
.bar{height:6px;background:var(--line);border-radius:3px;overflow:hidden;margin-top:2px}
.bar i{display:block;height:100%;background:var(--good)}
.load{display:grid;grid-template-columns:minmax(0,2fr) minmax(0,3fr) minmax(0,4fr);gap:4px 20px;padding:8px 0;border-bottom:1px solid var(--line);break-inside:avoid}
.cluster,.whole{background:var(--card)}.cluster b,.whole b{font-size:16px}.knapsack b{font-weight:500}.cluster .bar i,.whole .bar i{background:var(--ink)}
.meters{display:grid;gap:4px;font-size:13px;align-content:start}
@media(max-width:600px){.load{grid-template-columns:1fr 1fr}.contents{grid-column:1/-1}}
.chip{display:inline-block;margin:0 4px 4px 0;padding:1px 8px;border:1px solid var(--line);border-radius:5px;background:var(--card);font-size:14px}
.scroll{overflow-x:auto}summary{margin:8px 0;color:var(--soft);cursor:pointer}td .bar{min-width:80px}
table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums}
td,th{text-align:right;padding:3px 0 3px 12px;border-bottom:1px solid var(--line)}
td:first-child,th:first-child{text-align:left;padding-left:0}td{overflow-wrap:break-word}th{overflow-wrap:normal}
svg{display:block;width:100%;height:auto;font-size:13px}svg text{fill:var(--soft)}
svg path{fill:none;stroke-linecap:round;stroke-linejoin:round}
.map{background:var(--card);border:1px solid var(--line);border-radius:8px}
.map .name{fill:var(--ink);paint-order:stroke;stroke:var(--card);stroke-width:3px;font-size:12px}
.grid{stroke:var(--line)}.rule{stroke:var(--soft)}
.good{stroke:var(--good);fill:var(--good);background:var(--good)}.warn{stroke:var(--warn);fill:var(--warn);background:var(--warn)}
.partly{stroke:var(--partly);background:var(--partly)}.spare{stroke:var(--spare);background:var(--spare)}
.tint0{stroke:#3a86d4;background:#3a86d4}.tint1{stroke:#e08a1e}.tint2{stroke:#1fa187}.tint3{stroke:#c2629b}.tint4{stroke:#8d8fe0}.tint5{stroke:#a39422}
.reach{fill:var(--good);fill-opacity:.07;stroke:var(--good);stroke-opacity:.45}
svg .site{fill:var(--ink);stroke:var(--page)}svg .existing{fill:var(--page);stroke:var(--ink);stroke-width:2}.ruled{stroke:var(--ink);stroke-width:1.5}
.legend [class^=key]{font-style:normal;color:var(--ink)}.key-chosen::before{content:"◆"}.key-existing::before{content:"△"}.key-required::before{content:"□"}.key-excluded::before{content:"☒"}
.legend span{margin-right:18px;display:inline-block}.legend i{display:inline-block;width:10px;height:10px;border-radius:5px;margin-right:6px}
.bar,.bar i,.legend i{print-color-adjust:exact}
`);

/** The further marks of a map whose sites have capacities. Each differs from the others in its shape too. */
export const CAPACITY_STYLE = new Markup(`
:root{--full:#b3247a}@media(prefers-color-scheme:dark){:root{--full:#f07ec0}}
svg .no-room{stroke:var(--full);stroke-linecap:square}.legend i.no-room{background:var(--full);border-radius:0}
svg .farther{stroke:var(--ink)}.legend i.farther{border:2px solid var(--ink)}
svg .full{stroke:var(--full);stroke-width:2}.legend i.full{border:2px solid var(--full)}
`);
