/** How many runs a seeded property test makes. ECS_RUN_FUZZ=100 is the long form. */
export function runs(quick: number): number {
  return quick * Number(process.env.ECS_RUN_FUZZ ?? 1);
}
