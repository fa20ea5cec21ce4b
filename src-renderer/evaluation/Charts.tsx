import type { ReactNode } from "react";

export interface Bar {
  label: string;
  hint?: ReactNode;
  /** From 0 to 1. */
  value: number;
  /** Drawn in grey, as what another is measured against. */
  faint?: boolean;
}

export function percent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

/** Every bar starts at 0 and has its figure beside it, so the drawing adds nothing that the text lacks. */
export function BarChart({ title, bars, digits = 2 }: { title: string; bars: Bar[]; digits?: number }): ReactNode {
  return (
    <figure className="card chart">
      <figcaption>{title}</figcaption>
      <ul className="bars" aria-label={title}>
        {bars.map(({ label, hint, value, faint }) => (
          <li key={label} data-faint={faint}>
            <span>
              {label} <span className="caption">{hint}</span>
            </span>
            <strong>{value.toFixed(digits)}</strong>
            <svg aria-hidden="true" width="100%" height="8">
              <rect className="track" width="100%" height="8" rx="4" />
              <rect className="bar" width={`${value * 100}%`} height="8" rx="4" />
            </svg>
          </li>
        ))}
      </ul>
    </figure>
  );
}

const MOST_TICKS = 10;

/** Positions are in percent, so it fills any width while its text keeps its size. */
export function RankChart({ shares }: { shares: number[] }): ReactNode {
  const points = shares.map((share, at) => ({
    rank: at + 1,
    share,
    x: `${12 + (shares.length > 1 ? (84 * at) / (shares.length - 1) : 42)}%`,
    y: `${88 - share * 78}%`,
  }));
  const ticks = points.filter((_, at) => at % Math.ceil(points.length / MOST_TICKS) === 0);
  const said = ticks.map(({ rank, share }) => `${percent(share)} within ${rank}`).join(", ");
  return (
    <figure className="card chart">
      <figcaption>Hit rate by the number of results read</figcaption>
      <svg className="curve" role="img" aria-label={`Hit rate: ${said}`} width="100%">
        {[0, 0.25, 0.5, 0.75, 1].map((level) => (
          <g key={level}>
            <line className="rule" x1="12%" x2="96%" y1={`${88 - level * 78}%`} y2={`${88 - level * 78}%`} />
            <text x="12%" dx="-8" y={`${88 - level * 78}%`} dy="4" textAnchor="end">
              {percent(level)}
            </text>
          </g>
        ))}
        {points.map(({ rank, x, y }, at) => (
          <line key={rank} className="trace" x1={points[at - 1]?.x ?? x} y1={points[at - 1]?.y ?? y} x2={x} y2={y} />
        ))}
        {ticks.map(({ rank, share, x, y }) => (
          <g key={rank}>
            <circle className="bar" cx={x} cy={y} r="4">
              <title>{`${percent(share)} within ${rank}`}</title>
            </circle>
            <text x={x} y="88%" dy="20" textAnchor="middle">
              {rank}
            </text>
          </g>
        ))}
      </svg>
    </figure>
  );
}
