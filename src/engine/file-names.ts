// What a file is to a project, going by its name.

export const PROJECT_FILE = "ecs-run.json";

export const isProjectFile = (path: string): boolean => path.split(/[\\/]/).at(-1) === PROJECT_FILE;

export const isLua = (path: string): boolean => /\.lua$/i.test(path);

export const isJson = (path: string): boolean => /\.json$/i.test(path);

/** Whether a file or a folder of this name is something that an editor or a system left behind. */
export function isLeftover(name: string): boolean {
  return /^[.#~]/.test(name) || name === "__MACOSX" || name === "node_modules";
}

/** For a path under a definition folder. */
export function isDefinitionPath(path: string): boolean {
  if (isProjectFile(path) || /_test\.lua$/i.test(path)) return false;
  return (isLua(path) || isJson(path)) && !path.split("/").some(isLeftover);
}
