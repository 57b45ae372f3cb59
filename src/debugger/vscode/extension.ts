// The extension for VS Code. It only tells the editor how to start `ecs-run debug`; manifest.json has the rest.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { DebugAdapterExecutable, type DebugSession, debug, type ExtensionContext, window, workspace } from "vscode";

const TYPE = "ecs-run";

/** The setting, else the project's own ecs-run, else the one on the PATH. */
function commandFor({ workspaceFolder }: DebugSession): string[] {
  const chosen = workspace.getConfiguration(TYPE, workspaceFolder).get<string[]>("command") ?? [];
  if (chosen.length > 0) return chosen;
  const own = workspaceFolder && join(workspaceFolder.uri.fsPath, "node_modules", "ecs-run", "bin", "ecs-run.js");
  if (own && existsSync(own)) return ["node", own];
  // On Windows, npm installs a batch file, which only the shell can start.
  return process.platform === "win32" ? ["cmd.exe", "/d", "/c", "ecs-run"] : ["ecs-run"];
}

export function activate({ subscriptions }: ExtensionContext): void {
  subscriptions.push(
    debug.registerDebugAdapterDescriptorFactory(TYPE, {
      createDebugAdapterDescriptor(session) {
        const [command, ...args] = commandFor(session);
        return new DebugAdapterExecutable(command, [...args, "debug"], { cwd: session.workspaceFolder?.uri.fsPath });
      },
    }),
    debug.registerDebugConfigurationProvider(TYPE, {
      // F5 in a folder with no launch file gives an empty configuration.
      resolveDebugConfiguration: (_, given) =>
        given.type
          ? given
          : {
              type: TYPE,
              request: "launch",
              name: "Run this script",
              program: window.activeTextEditor?.document.fileName,
            },
    }),
  );
}
