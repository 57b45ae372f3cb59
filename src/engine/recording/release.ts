// Which release of ecs-run made a recording.

/** The build writes package.json's version here, since a page cannot read that file. */
declare const ECS_RUN_VERSION: string | undefined;

/** Source that runs unbuilt, as in a unit test, has no version. */
export const RELEASE = typeof ECS_RUN_VERSION === "string" ? ECS_RUN_VERSION : "0.0.0";

/** Names the release in a recording's header, unless it is this one. The first two releases wrote none. */
export function otherRelease(recorded: string | undefined): string | undefined {
  if (recorded === undefined) return "an earlier release of ecs-run";
  if (recorded === RELEASE) return undefined;
  const earlier = recorded.localeCompare(RELEASE, "en", { numeric: true }) < 0;
  return `${earlier ? "an earlier" : "a later"} release of ecs-run (${recorded})`;
}
