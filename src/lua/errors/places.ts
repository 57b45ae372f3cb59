/** The parts of "file:line". A place may also be a file alone. */
export function splitPlace(place: string): { file: string; line: number | undefined } {
  const [, file = place, line] = /^(.*):(\d+)$/s.exec(place) ?? [];
  return { file, line: line === undefined ? undefined : Number(line) };
}
