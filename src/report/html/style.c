#include "parts.h"

static const char colors[] =
    ":root{color-scheme:light dark;--page:#f4f5f7;--card:#fff;--ink:#1b2028;--faint:#59626f;"
    "--line:#d8dce2;--bar:#2b5fa8;--pass:#14703a;--fail:#b8231c;--inconclusive:#855500;"
    "--pass-tint:#e3f4e8;--fail-tint:#fdeae8;--inconclusive-tint:#fdf2d6}\n"
    "@media screen and (prefers-color-scheme:dark){:root{--page:#111418;--card:#1b1f26;"
    "--ink:#e6e9ee;--faint:#a0a9b6;--line:#363d48;--bar:#7fb0f5;--pass:#6fd693;--fail:#ff958c;"
    "--inconclusive:#f0c360;--pass-tint:#183225;--fail-tint:#3d2020;"
    "--inconclusive-tint:#372d15}}\n"
    ".pass{--tone:var(--pass);--tint:var(--pass-tint)}\n"
    ".fail{--tone:var(--fail);--tint:var(--fail-tint)}\n"
    ".inconclusive{--tone:var(--inconclusive);--tint:var(--inconclusive-tint)}\n";

static const char layout[] =
    "*{box-sizing:border-box;print-color-adjust:exact;-webkit-print-color-adjust:exact}\n"
    "body{max-width:1080px;margin:0 auto;padding:20px;background:var(--page);color:var(--ink);"
    "font:15px/1.5 system-ui,sans-serif;font-variant-numeric:tabular-nums;"
    "overflow-wrap:anywhere}\n"
    "h1,h2,h3,p,figure,dl,dd{margin:0}\n"
    "h3{margin:18px 0 6px;font-size:13px;letter-spacing:.05em;text-transform:uppercase;"
    "color:var(--faint)}\n"
    "a{color:inherit}\n"
    "b[class]{color:var(--tone)}\n"
    "code{font:.92em ui-monospace,monospace}\n"
    "small,figcaption,footer,dt,thead,.notes{color:var(--faint);font-size:13px}\n"
    "div+small,header small{display:block}\n"
    "footer{text-align:center}\n"
    "header,section,.lane{margin-bottom:12px;padding:12px 20px;border:1px solid var(--line);"
    "border-radius:8px;background:var(--card)}\n"
    "header{border-color:var(--tone);border-left-width:8px;background:var(--tint)}\n"
    "h1{color:var(--tone);font-size:30px}\n"
    "h1 span{display:inline-block;margin-left:8px;color:var(--ink);font-size:20px;"
    "font-weight:400}\n"
    ".lead{margin-bottom:4px;font-size:16px}\n"
    ".lead a{font-weight:700}\n"
    ".lead .badge{background:var(--card)}\n"
    ".lead bdi,th bdi,h2 bdi{display:inline-block;max-width:min(20em,40vw);overflow:hidden;"
    "text-overflow:ellipsis;white-space:nowrap;vertical-align:bottom;text-decoration:inherit}\n"
    ".badge{padding:1px 8px;border-radius:10px;background:var(--tint);color:var(--tone);"
    "font-size:13px;font-weight:600;white-space:nowrap}\n"
    ".scroll{overflow-x:auto}\n"
    "table{width:100%;border-collapse:collapse;font-size:14px}\n"
    "th,td{padding:4px 16px 4px 0;text-align:left;white-space:nowrap}\n"
    "thead th{font-weight:400}\n"
    "tbody tr{border-top:1px solid var(--line)}\n"
    ".number{padding-right:24px;text-align:right}\n"
    ".kinds{padding-right:0;white-space:normal}\n"
    ".kinds *{white-space:nowrap}\n"
    "summary{cursor:pointer}\n"
    "summary h2{display:inline;margin:0 8px 0 4px;font-size:19px}\n"
    "summary small{display:inline-block;margin-left:8px}\n"
    ".lane:not([open]){margin-bottom:6px;padding-block:6px}\n"
    ".lane>div{scroll-margin-top:64px}\n"
    ".finding{margin:10px 0;padding-left:14px;border-left:3px solid var(--tone)}\n"
    ".finding p{margin:4px 0}\n"
    ".finding dl{display:grid;grid-template-columns:4.2em 1fr;align-items:baseline}\n"
    ".notes{margin:12px 0 0;padding-left:18px}\n"
    ".pair{display:flex;flex-wrap:wrap;gap:12px 28px;margin-bottom:4px}\n"
    ".pair figure{flex:1 1 320px}\n"
    ".pair svg{margin-top:4px}\n"
    "figcaption b{color:var(--ink);font-size:15px}\n";

static const char drawings[] =
    "svg{display:block;width:100%;fill:var(--faint);font-size:12px;text-anchor:middle}\n"
    "svg.patterns{position:absolute;width:0;height:0}\n"
    "pattern path{stroke:var(--fail);stroke-width:1.5}\n"
    ".axis{fill:none;stroke:var(--line)}\n"
    ".window{fill:var(--pass-tint)}\n"
    ".limit{stroke:var(--pass);stroke-dasharray:4 3}\n"
    "text[class]{fill:var(--tone);font-weight:600}\n"
    ".bars.pass{fill:var(--bar)}\n"
    ".bars.inconclusive{fill:var(--tint);stroke:var(--tone)}\n"
    ".bars.fail{fill:url(#hatch);stroke:var(--tone)}\n"
    ".gauge{display:inline;width:64px;margin-right:6px;vertical-align:-2px}\n"
    ".gauge .window{stroke:var(--pass);stroke-width:.5}\n"
    ".gauge .window+path{stroke:var(--tone);stroke-width:6}\n"
    ".gauge .pass{--tone:var(--bar)}\n"
    ".waveform{margin-top:8px;overflow:hidden}\n"
    ".waveform svg{min-width:860px;margin-left:calc(min(0px,100% - 860px)*var(--at))}\n"
    ".trace{fill:none;stroke:var(--ink);stroke-width:1.5}\n"
    ".mark{fill:var(--tint)}\n"
    ".span{fill:none;stroke:var(--tone);stroke-width:1.5}\n"
    ".culprit{fill:none;stroke:var(--tone);stroke-width:4}\n"
    ".strips{display:grid;grid-template-columns:auto 1fr;gap:8px 14px;margin-bottom:4px;"
    "padding:12px 14px;border-radius:6px;background:#0c0e11;color:#aeb6c2;font-size:12px;"
    "line-height:12px;white-space:nowrap}\n"
    ".strips div{display:flex;flex-wrap:wrap;max-width:832px;gap:2px}\n"
    ".strips div span{padding-left:4px}\n"
    "i{display:inline-block;width:11px;height:11px;border:1px solid #8886;border-radius:50%;"
    "background:currentColor padding-box}\n"
    "i.fail{z-index:1;outline:2px solid #fff;outline-offset:1px;border-radius:1px}\n";

static const char media[] =
    "@media screen and (max-width:860px){.extra{display:none}"
    ".waveform svg+figcaption::after{content:' A wider window shows more.'}}\n"
    "@media screen and (max-width:560px){body{padding:8px}header,section,.lane{padding-inline:10px}"
    "table{font-size:13px}th,td,.number{padding-right:8px}.histogram svg{font-size:14px}"
    ".strips{grid-template-columns:1fr}}\n"
    "@media print{body{padding:0;background:none;zoom:.68}.hint{display:none}"
    "figure,tr,.finding,.pair,.strips{break-inside:avoid}h3,summary{break-after:avoid}}\n";

void html_add_style(GString *out)
{
    g_string_append_printf(out, "<style>\n%s%s%s%s</style>", colors, layout, drawings, media);
}

void html_add_patterns(GString *out)
{
    markup_add(out,
               "<svg class=\"patterns\" aria-hidden=\"true\"><pattern id=\"hatch\" width=\"4\" "
               "height=\"4\" patternUnits=\"userSpaceOnUse\" patternTransform=\"rotate(45)\">"
               "<path d=\"M2 0V4\"/></pattern></svg>\n");
}
