// The type and the one line of each name in the Lua API. Components carry their own, in their schemas.
// It makes the reference and the editor definitions, and says how many arguments a function takes.
// A type is LuaLS's, or "(parameters): results" for a function, or "signal(parameters)".

export type Member = readonly [type: string, doc: string];

export interface ApiClass {
  /** Its name in the editor definitions. */
  readonly type: string;
  readonly title: string;
  /** What an example calls one. */
  readonly variable: string;
  readonly members: Readonly<Record<string, Member>>;
}

const TIMER = "(seconds: number, fn: function, ...: any): Task";
const REGISTER_BLUEPRINT = "(name: string, blueprint: Blueprint)";
const GET_BLUEPRINT = "(name: BlueprintName): Blueprint?";

export const GLOBALS: Readonly<Record<string, Member>> = {
  spawnEntity: [
    "(blueprint: BlueprintName|Blueprint, overrides?: Blueprint): Entity",
    "Makes an entity from a blueprint's name or a table of components. All or nothing.",
  ],
  getEntity: ["(id: EntityId|Entity|nil): Entity?", "The live entity with this id, if there is one."],
  registerEntityBluePrint: [REGISTER_BLUEPRINT, "Names a blueprint. Registering it again updates its live entities."],
  registerEntityBlueprint: [REGISTER_BLUEPRINT, "The same function as registerEntityBluePrint."],
  getEntityBluePrint: [GET_BLUEPRINT, "A copy of the blueprint, with its parents and the defaults merged in."],
  getEntityBlueprint: [GET_BLUEPRINT, "The same function as getEntityBluePrint."],
  registerComponent: ["(name: string, spec?: ComponentSpec)", "Makes a component type. With no spec it is a tag."],
  registerClass: ["(name: string, metatable: table)", "Saved tables get this metatable back."],
  registerRelation: ["(name: string, spec?: RelationSpec)", "Makes a kind of link."],
  registerSystem: ["(name: string, spec: SystemSpec): System", "Adds work that runs in every tick."],
  getSystem: ["(name: string): System?", "The system of this name, if there is one."],
  removeSystem: ["(system: string|System): boolean", "Removes a system, and returns whether it was there."],
  query: [
    "(component: ComponentName|QuerySpec, ...: ComponentName): Query",
    "The enabled entities that have these components, always up to date.",
  ],
  vec3: ["(x?: number|Vector, y?: number, z?: number): vec3", "An immutable vector, with + - * / and ==."],
  newSignal: ["(name?: string): Signal", "A signal of your own. The name shows in errors."],
  event: ["(name: string): Signal", "The world's signal of this name, made when first asked for."],
  pprint: ["(...: any)", "Prints as the repl does: tables and entities with their contents."],
  wait: ["(seconds?: number): number", "Pauses this script for that much game time, or one tick. Returns how long."],
  startTask: ["(fn: function, ...: any): Task", "Runs a function at once, and goes on when it first waits."],
  after: [TIMER, "Calls a function once, after that much game time."],
  every: [TIMER, "Calls a function again and again, at that interval."],
  quit: ["(code?: integer|boolean)", "Ends the run, with an exit status."],
  raycast: [
    "(from: Vector, direction: Vector, maxDistance?: number, filter?: Filter): Entity?, vec3, vec3, number",
    "The first collider on a ray: its entity, the point, the normal and the distance.",
  ],
  shapecast: [
    "(shape: Shape, from: Vector, direction: Vector, maxDistance?: number, filter?: Filter): Entity?, vec3, vec3, number",
    "The same for a moving shape.",
  ],
  overlap: ["(shape: Shape, at: Vector, filter?: Filter): Entity[]", "What a shape meets, oldest first."],
  entitiesNear: [
    "(point: Vector, radius: number, filter?: Filter): Entity[]",
    "The entities within a radius, nearest first.",
  ],
  playSound: ["(file: string, options?: SoundOptions)", "Options: at, volume, pitch."],
  tween: ["(c: Component, values: table, seconds: number, easing?: Easing): Task", "Changes fields gradually."],
  param: ["(name: string, default: any): any", "The value of --param, in the default's type; else the default."],
  saveGame: ["(slot: string): boolean", "Saves the world in a slot."],
  loadGame: ["(slot: string): boolean", "Replaces the world with a slot's. False if there is no such save."],
  world: ["World", "Time, gravity, saving, and signals about all entities."],
  input: ["Input", "Keys, pointer and gamepad."],
  camera: ["Camera", "The player's view."],
  hud: ["Hud", "Lines of text on the screen."],
  field: ["FieldMakers", "Says more about a component's field than a plain default can."],
  arg: ["string[]", "What follows -- on the command line."],
};

export const TEST_GLOBALS: Readonly<Record<string, Member>> = {
  test: ["(name: string, fn: function)", "Declares a test, which gets a fresh world. Only under ecs-run test."],
  expect: ["Expect", "Checks that show what was expected and what was found. Only under ecs-run test."],
};

/** Tables of functions, which are called with a dot. */
export const LIBRARIES: Readonly<Record<string, ApiClass>> = {
  field: {
    type: "FieldMakers",
    title: "Fields",
    variable: "field",
    members: {
      number: ["(default?: number, range?: Range): Field", "A float, with a min and a max if you like."],
      integer: ["(default?: integer, range?: Range): Field", "A whole number, with a min and a max if you like."],
      enum: ["(choices: string[], default?: string): Field", "One of these strings; the first is the default."],
      vec3: ["(x?: number|Vector, y?: number, z?: number): Field", "A vector."],
      entity: ["(): Field", "Another entity. It reads nil once that is gone."],
    },
  },
  expect: {
    type: "Expect",
    title: "Expectations",
    variable: "expect",
    members: {
      equal: [
        "(actual: any, expected: any, note?: string)",
        "They are equal. Tables count by content, and a vec3 equals a table that spells it.",
      ],
      notEqual: ["(actual: any, unwanted: any, note?: string)", "They are not equal, in the same sense."],
      near: [
        "(actual: any, expected: any, tolerance?: number, note?: string)",
        "They are equal, but each number may be off by the tolerance (0.000001).",
      ],
      above: ["(actual: number, bound: number, note?: string)", "It is greater than the bound."],
      below: ["(actual: number, bound: number, note?: string)", "It is less than the bound."],
      contains: ["(whole: string|table, part: any, note?: string)", "A string has this text, or a table this value."],
      fails: [
        "(fn: function, ...: string): any",
        "The function raises an error that has each text. Returns the error.",
      ],
    },
  },
};

/** What every component has, besides what its schema declares. */
export const COMPONENT: ApiClass = {
  type: "Component",
  title: "Every component",
  variable: "c",
  members: {
    entity: ["Entity", "The entity that it belongs to."],
    destroy: ["()", "Removes it from its entity."],
    isValid: ["(): boolean", "Whether it still exists. Never an error."],
    sig_changed: ["signal(field: string, value: any)", "Fires when a field gets a different value."],
    sig_destroyed: ["signal()", "Fires before it is removed, while it can still be read."],
  },
};
