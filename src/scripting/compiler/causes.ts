// Why an entity goes to the interpreter, in the words of the profile.

export interface Cause {
  readonly reason: string;
  readonly advice: string;
}

const cause = (reason: string, advice: string): Cause => ({ reason, advice });

const RARELY = "do it only for the few entities that need it, behind an if";
const ONCE = "do it once a tick in the system's update, and keep the result in a variable";

export const CAUSES = Object.freeze({
  wrongType: cause(
    "a value here is nil, or not of a type that this compiles for",
    "mend the error if one is reported; else use numbers, not numerals in strings or tables with metamethods",
  ),
  error: cause("this raises an error", "mend the error that is reported"),
  strict: cause("it reads a global that is nil, under --strict", "make it a local, or use false in place of nil"),
  refused: cause("the field refuses this value", "mend the error that is reported"),
  extraArguments: cause("a method is given more arguments than it takes", "leave them out"),
  text: cause("it builds, measures or orders strings", `compare strings with == only, or ${RARELY}`),
  varyingName: cause("the name of a field or component varies", "write each name out, as in t.x"),
  longText: cause("it uses a long string", "keep states and keys short"),
  heard: cause("a handler listens to this change", "use a system with changed = { ... } in place of the handler"),
  heardDestroy: cause("a handler, a task or a child depends on this entity", RARELY),
  destroyOther: cause("it destroys another entity", "set a field on it, and let it destroy itself in its own turn"),
  afterDestroy: cause("it uses an entity after a destroy", "return straight after the destroy"),
  validated: cause("the engine checks each write to this component", RARELY),
  newKey: cause("it adds a key to a table, or removes one", "keep the value in a component's field"),
  kept: cause(
    "it keeps a table, a function or a handle for later",
    "keep numbers, booleans and strings, or use a component's field",
  ),
  keptVector: cause(
    "it keeps a vec3 that it did not just compute, or keeps vectors in several variables",
    "keep x, y and z as numbers, or use a component's field",
  ),
  localTable: cause(
    "it uses a table made here as a list that grows, or hands it on",
    "use local variables or vec3, or make the table once outside the system",
  ),
  notVector: cause("it uses something other than a vec3 as a vector", "make it with vec3(x, y, z)"),
  metamethod: cause("it may call a metamethod", "use plain tables, or vec3 for vectors"),
  unknownFunction: cause("the function called here keeps changing", "define it once, and pass what varies"),
  recursion: cause("it calls functions too deeply, or recursively", "write a loop"),
  resultCount: cause("a function returns more values on one path than another", "put the call in parentheses"),
  jumpIntoLoop: cause("a goto enters a loop in the middle", "use while or repeat"),
  tooLarge: cause("the function, with all it calls, is too long", "split it into several systems"),
  manyWrites: cause("it makes too many writes to tables or other entities", "let each entity change itself"),
  budget: cause("it comes near the instruction limit", "shorten the loop, or raise --max-instructions"),
  unsteady: cause("what it reads keeps changing type", "keep each variable and table field to one type"),
  query: cause("it loops over a sorted or reactive query", ONCE),
  newQuery: cause("it makes a query from a table", "make the query once, outside the system"),
  notLua: cause("each is not a Lua function", "wrap it in one"),
  forbidden: cause("this host forbids generated code", "allow 'unsafe-eval' in the content security policy"),
});

/** For functions that have a compiled equivalent, or that make no sense once a tick. */
const INSTEAD_OF_CALL: ReadonlyMap<string, string> = new Map([
  ["setmetatable", "use vec3 for vectors, and plain tables or local variables for other short-lived objects"],
  ["unpack", "write each item out, as in p[1], p[2], p[3]"],
  ["pcall", "call the function directly: an error for one entity does not stop the others"],
  ["rawget", "index the table, as in t[key]"],
  ["set", "assign the fields, as in e.velocity.x = 2"],
  ["clock", "use world.time"],
  ...["print", "emit", "spawnEntity", "add", "remove", "insert"].map((name) => [name, RARELY] as const),
]);

export function callCause(name: string): Cause {
  return cause(`it calls ${name}`, INSTEAD_OF_CALL.get(name) ?? `${RARELY}; or ${ONCE}`);
}

export function memberCause(name: string): Cause {
  return cause(`it uses ${name}`, RARELY);
}
