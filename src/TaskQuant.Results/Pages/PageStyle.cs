namespace TaskQuant.Results;

internal static class PageStyle
{
    public const string Css = """
        :root { color-scheme: light; --ink: #1b1f24; --muted: #59616b; --rule: #dde0e4; --wash: #f5f6f8; }
        * { box-sizing: border-box; }
        body { margin: 0; background: #fff; color: var(--ink); font: 16px/1.5 system-ui, sans-serif; }
        main { max-width: 62rem; margin: 0 auto; padding: 1.5rem 1rem 3rem; overflow-wrap: break-word; }
        h1 { font-size: 1.6rem; line-height: 1.25; margin: 0 0 .75rem; }
        h2 { font-size: 1.2rem; margin: 2rem 0 .5rem; }
        h3 { font-size: 1rem; margin: 1.5rem 0 .25rem; }
        a { color: #0060a0; }
        ul { padding-left: 1.25rem; }
        code, pre { font: .875rem/1.5 ui-monospace, monospace; }
        pre { padding: .75rem; border-radius: 6px; background: var(--wash); white-space: pre-wrap; }
        dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(9rem, 1fr)); gap: .5rem; margin: 1rem 0; }
        dl div { min-width: 0; padding: .5rem .75rem; border-radius: 6px; background: var(--wash); }
        dt, figcaption, footer, .muted { color: var(--muted); font-size: .875rem; }
        dd { margin: 0; font-weight: 600; }
        figure { margin: 1.25rem 0; }
        figure svg { display: block; width: 100%; height: auto; }
        .on-narrow { display: none; max-width: 30rem; }
        .tiles { display: grid; grid-template-columns: repeat(auto-fill, minmax(17rem, 1fr)); gap: 0 1rem; }
        .tiles.wide { grid-template-columns: repeat(auto-fill, minmax(min(24rem, 100%), 1fr)); }
        meter { width: 6rem; }
        meter::-webkit-meter-optimum-value { background: #0072b2; }
        footer { margin-top: 2.5rem; padding-top: .75rem; border-top: 1px solid var(--rule); }
        summary { padding: .4rem 0; font-weight: 600; cursor: pointer; }
        .scroll { overflow-x: auto; }
        table { width: 100%; border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
        th, td { padding: .3rem .6rem; border-bottom: 1px solid var(--rule); text-align: left; }
        th { color: var(--muted); font-weight: 600; vertical-align: bottom; }
        .badge { padding: .05em .55em; border-radius: 1em; background: #e6e8eb; font-weight: 600; white-space: nowrap; }
        .badge.pass { background: #d9ecf8; color: #004d7a; }
        .badge.fail { background: #a84300; color: #fff; }
        .notice { padding: .6rem .9rem; border-left: 4px solid #d55e00; background: #fdf1e7; }
        @media screen and (max-width: 48rem) {
          .on-wide, .cards thead, .cards td:empty { display: none; }
          .on-narrow, .cards, .cards tbody { display: block; }
          th, td { padding: .3rem; }
          td:first-child, .cards td { overflow-wrap: anywhere; }
          .cards tr { display: flex; flex-wrap: wrap; padding: .4rem 0; border-bottom: 1px solid var(--rule); }
          .cards td { flex: 1 0 auto; min-width: 33%; max-width: 100%; padding: .15rem .5rem .15rem 0; border: 0; }
          .cards td:first-child { font-weight: 600; }
          .cards td::before { content: attr(data-heading); display: block; color: var(--muted); font-size: .75rem; }
        }
        @media print { main { max-width: none; } figure, tr { break-inside: avoid; } }
        """;
}
