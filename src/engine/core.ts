// Everything that "ecs-run/core" exports: the ECS without Lua or physics. Each name here is a promise.
export {
  type BlueprintChange,
  type BlueprintData,
  BlueprintError,
  type BlueprintSource,
  type Blueprints,
  blueprintsOf,
  type CloneOptions,
  type CopyOptions,
  cloneEntity,
  copyComponent,
  swapComponents,
} from "../blueprints/index.js";
export { type Context, type ContextKey, defineContext } from "../core/context.js";
export type { EntityRange } from "../core/entities/entity-range.js";
export { type Entity, NULL_ENTITY } from "../core/entities/entity-table.js";
export { EcsError } from "../core/errors.js";
export type { TimerOwner } from "../core/named-timers.js";
export type { Query, QueryFilter } from "../core/queries/query.js";
export type { RelationSignals } from "../core/relations/relation.js";
export { defineRelation, type Link, type LinkFilter, type RelationType } from "../core/relations/relation-type.js";
export { type ComponentInit, type ComponentType, defineComponent } from "../core/schema/component.js";
export { type Field, field } from "../core/schema/field.js";
export type { Columns, Input, View } from "../core/schema/infer.js";
export { defineEvent, type Events, type EventType } from "../core/signals/events.js";
export type { Connection, Signal } from "../core/signals/signal.js";
export type { ComponentSignals } from "../core/storage/component-signals.js";
export type { System } from "../core/systems.js";
export { EntityRef } from "../core/values/data.js";
export { Vec3, type Vec3Like } from "../core/values/vec3.js";
export { type SystemSpec, type Systems, World, worldOf } from "../core/world.js";
export type { WorldOptions } from "../core/world-state.js";
export { type LoadOptions, loadWorld, mergeSnapshot } from "../snapshot/load.js";
export { type SaveOptions, saveWorld } from "../snapshot/save.js";
