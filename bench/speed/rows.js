const digits = (value) => String(Number(value.toPrecision(3)));

export const figure = ({ median, least, most }, unit) =>
  `${digits(median)} ${unit} (${digits(least)}–${digits(most)})`;

function row(work, ours, theirs, unit, ratio, holds) {
  return { cells: [work, figure(ours, unit), figure(theirs, unit), ratio], holds };
}

/** A row in which fnwrap must be at least `least` times as fast as the other side. */
export function faster(work, ours, theirs, unit, least) {
  const ratio = theirs.median / ours.median;
  return row(
    work,
    ours,
    theirs,
    unit,
    `${digits(ratio)}× faster (at least ${least}×)`,
    ratio >= least,
  );
}

/** A row in which fnwrap may take at most `most` times as much as the other side. */
export function within(work, ours, theirs, unit, most) {
  const ratio = ours.median / theirs.median;
  return row(work, ours, theirs, unit, `${digits(ratio)}× (at most ${most}×)`, ratio <= most);
}
