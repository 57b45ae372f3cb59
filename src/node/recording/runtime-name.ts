/** What runs the JavaScript, as in "Node 20.20.2". The others give a version of Node too. */
export function runtimeName(): string {
  const name = ["Bun", "Deno", "Electron"].find((other) => other.toLowerCase() in process.versions) ?? "Node";
  return `${name} ${process.versions[name.toLowerCase()]}`;
}
