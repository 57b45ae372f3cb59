export { type LoadOptions, loadWorld, mergeSnapshot } from "./load.js";
export { MEMORY_CHECK } from "./memory.js";
export { referentsOf } from "./referents.js";
export { type SaveOptions, saveWorld } from "./save.js";
export { SCRIPT_TABLES, type ScriptTables, scriptTablesIn } from "./tables.js";
export { pendingWarnings } from "./warnings.js";
