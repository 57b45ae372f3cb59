// `npm run test:quick`: the engine's own tests, without those that generate cases or run into a limit.
import { defineConfig } from "vitest/config";
import config from "./vitest.config.js";

export default defineConfig({
  ...config,
  test: {
    ...config.test,
    include: ["test/{core,components,blueprints,snapshot,lua,scripting}/**/*.test.ts"],
    exclude: [
      "**/{model,shortcuts,fuzz,differential,edges,cost,c-lua,matrix,habits,real-programs}.test.ts",
      "**/matrix/**",
      "**/{limits,memory,task-flood,failing-system,old-recording,going-on,version-2}.test.ts",
    ],
    // The engine keeps no state in its modules, so the files can share them.
    isolate: false,
  },
});
