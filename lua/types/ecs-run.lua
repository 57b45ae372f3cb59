---@meta
-- Written by `ecs-run types`, which replaces it. Do not edit.

---@alias ComponentName
---| string
---| "transform"
---| "velocity"
---| "collision"
---| "render"
---| "health"
---| "lifetime"
---| "character"
---| "joint"
---| "ui"
---| "label"
---| "light"
---| "animation"
---| "sound"

---@alias BlueprintName
---| string

---@alias EntityId string|integer
---@alias Vector vec3|number[]|{ x: number?, y: number?, z: number? }
---@alias Iterator fun(): Entity, any, any, any, any, any, any
---@alias Key string|"space"|"left"|"right"|"up"|"down"|"enter"|"escape"|"tab"|"backspace"|"delete"|"insert"|"home"|"end"|"pageup"|"pagedown"|"shift"|"ctrl"|"alt"|"meta"|"capslock"|"f1"|"f2"|"f3"|"f4"|"f5"|"f6"|"f7"|"f8"|"f9"|"f10"|"f11"|"f12"|"mouseleft"|"mousemiddle"|"mouseright"|"pada"|"padb"|"padx"|"pady"|"padlb"|"padrb"|"padlt"|"padrt"|"padback"|"padstart"|"padleftstick"|"padrightstick"|"padup"|"paddown"|"padleft"|"padright"
---@alias Axis "leftx"|"lefty"|"rightx"|"righty"
---@alias Easing "linear"|"easeIn"|"easeOut"|"easeInOut"|"inQuad"|"outQuad"|"inOutQuad"|"inCubic"|"outCubic"|"inOutCubic"|"inSine"|"outSine"|"inOutSine"|"inBack"|"outBack"|"inOutBack"|"inBounce"|"outBounce"|"inOutBounce"|fun(progress: number): number
---@alias FollowOptions { distance: number?, yaw: number?, pitch: number?, smoothing: number? }
---@alias Shape { mesh: string?, scale: (Vector|number)?, rotation: Vector? }
---@alias Filter { ignore: (Entity|Entity[])?, layers: (string|integer|(string|integer)[])?, with: (string|string[])?, without: (string|string[])?, sensors: boolean? }
---@alias ParentOptions { index: integer?, keepWorld: boolean? }
---@alias SoundOptions { at: Vector?, volume: number?, pitch: number? }

---@class Range
---@field min? number
---@field max? number

---@class ComponentSpec
---@field fields? table<string, any> Each default gives its field's type.
---@field signals? string[]
---@field methods? table<string, function> Each gets the component first.
---@field requires? ComponentName[] Added with their defaults when missing.
---@field formerly? string|string[] Its earlier names.
---@field renamed? table<string, string> For each name that a field had, the one that it has now.

---@class RelationSpec
---@field fields? table<string, any> What each link holds. Each default gives its field's type.
---@field exclusive? boolean A new link replaces the entity's old one.
---@field onTargetDestroyed? "unlink"|"destroy" What becomes of an entity whose target is destroyed.

---@class QuerySpec
---@field [integer] ComponentName Must be there, and is handed to the loop.
---@field with? ComponentName|ComponentName[] Must be there.
---@field without? ComponentName|ComponentName[] Must not be there.
---@field any? ComponentName|ComponentName[] One or more must be there.
---@field linked? table<string, Entity|boolean> By relation: a target, true for anyone, or false for nobody.
---@field added? ComponentName|ComponentName[] One was gained since the last loop.
---@field changed? ComponentName|ComponentName[] One changed since the last loop.
---@field removed? ComponentName|ComponentName[] One was lost since the last loop.

---@class SystemSpec
---@field query? QuerySpec|Query|ComponentName
---@field each? fun(e: Entity, ...: any) Gets the entity, the listed components and dt.
---@field update? fun(dt: number) Runs once in a tick, before each.
---@field init? fun() Runs once, at the start.
---@field dispose? fun() Runs when the system is removed.
---@field priority? number Lower runs first.
---@field before? string|string[] Systems that it must precede.
---@field after? string|string[] Systems that it must follow.
---@field enabled? boolean

---@class Blueprint
---@field extends? BlueprintName|BlueprintName[] Later ones win.
---@field children? (Blueprint|BlueprintName)[]|false
---@field onSpawn? fun(self: Entity)
---@field onStart? fun(self: Entity) After onSpawn, and again after each load.
---@field formerly? string|string[] Its earlier names.
---@field sig_destroyed? (fun(self: Entity))|false
---@field sig_timer? (fun(self: Entity, name: string))|false
---@field enabled? boolean
---@field id? string
---@field parent? Entity|string Only in a spawn.
---@field transform? TransformValues|Vector|boolean
---@field velocity? VelocityValues|Vector|boolean
---@field collision? CollisionValues|boolean
---@field render? RenderValues|boolean
---@field health? HealthValues|boolean
---@field lifetime? LifetimeValues|boolean
---@field character? CharacterValues|boolean
---@field joint? JointValues|boolean
---@field ui? UiValues|boolean
---@field label? LabelValues|boolean
---@field light? LightValues|boolean
---@field animation? AnimationValues|boolean
---@field sound? SoundValues|boolean

---@class Entity
---@field id EntityId # The string given at spawn, else an integer that never names another entity.
---@field blueprint string? # The name of the blueprint that it came from.
---@field enabled boolean # False keeps it out of queries, systems and physics. Can be set.
---@field parent Entity? # The entity that it moves and dies with. Can be set.
---@field sig_destroyed Signal # Fires before it is destroyed, while it can still be read.
---@field sig_timer Entity.sig_timer # A named timer is due.
---@field transform TransformComponent # Where an entity is, how it is turned and how big it is. A child's is relative to its parent.
---@field velocity VelocityComponent # Moves the transform each tick. With a dynamic body, it is that body's velocity. Requires transform.
---@field collision CollisionComponent # Makes the entity solid. Below an entity that has one too, it is a part of that body. Requires transform.
---@field render RenderComponent # How the entity is drawn. It has no effect on the simulation. Requires transform.
---@field health HealthComponent # Hit points. Reaching 0 does not destroy the entity: connect to sig_died for that.
---@field lifetime LifetimeComponent # Destroys its entity when the time is up.
---@field character CharacterComponent # Walks, falls and rides platforms, in the shape of its collision. Requires collision.
---@field joint JointComponent # Joins a body to another.
---@field ui UiComponent # A box on the screen, inside its parent's.
---@field label LabelComponent # Words over an entity. Requires transform.
---@field light LightComponent # A light. A spot or directional one shines forward. Requires transform.
---@field animation AnimationComponent # Plays a clip of render's glTF file. Colliders stay. Requires render.
---@field sound SoundComponent # A sound, heard from the entity's transform if it has one.
local Entity = {}

---Whether it still exists. Never an error.
---@return boolean
function Entity:isValid() end

---Adds a component. An error if it is there already.
---@param type ComponentName
---@param values? table
---@return Component
---@overload fun(self: Entity, type: "transform", values?: TransformValues): TransformComponent
---@overload fun(self: Entity, type: "velocity", values?: VelocityValues): VelocityComponent
---@overload fun(self: Entity, type: "collision", values?: CollisionValues): CollisionComponent
---@overload fun(self: Entity, type: "render", values?: RenderValues): RenderComponent
---@overload fun(self: Entity, type: "health", values?: HealthValues): HealthComponent
---@overload fun(self: Entity, type: "lifetime", values?: LifetimeValues): LifetimeComponent
---@overload fun(self: Entity, type: "character", values?: CharacterValues): CharacterComponent
---@overload fun(self: Entity, type: "joint", values?: JointValues): JointComponent
---@overload fun(self: Entity, type: "ui", values?: UiValues): UiComponent
---@overload fun(self: Entity, type: "label", values?: LabelValues): LabelComponent
---@overload fun(self: Entity, type: "light", values?: LightValues): LightComponent
---@overload fun(self: Entity, type: "animation", values?: AnimationValues): AnimationComponent
---@overload fun(self: Entity, type: "sound", values?: SoundValues): SoundComponent
function Entity:add(type, values) end

---Adds a component, or updates it.
---@param type ComponentName
---@param values? table
---@return Component
---@overload fun(self: Entity, type: "transform", values?: TransformValues): TransformComponent
---@overload fun(self: Entity, type: "velocity", values?: VelocityValues): VelocityComponent
---@overload fun(self: Entity, type: "collision", values?: CollisionValues): CollisionComponent
---@overload fun(self: Entity, type: "render", values?: RenderValues): RenderComponent
---@overload fun(self: Entity, type: "health", values?: HealthValues): HealthComponent
---@overload fun(self: Entity, type: "lifetime", values?: LifetimeValues): LifetimeComponent
---@overload fun(self: Entity, type: "character", values?: CharacterValues): CharacterComponent
---@overload fun(self: Entity, type: "joint", values?: JointValues): JointComponent
---@overload fun(self: Entity, type: "ui", values?: UiValues): UiComponent
---@overload fun(self: Entity, type: "label", values?: LabelValues): LabelComponent
---@overload fun(self: Entity, type: "light", values?: LightValues): LightComponent
---@overload fun(self: Entity, type: "animation", values?: AnimationValues): AnimationComponent
---@overload fun(self: Entity, type: "sound", values?: SoundValues): SoundComponent
function Entity:set(type, values) end

---Removes a component, and returns whether it was there.
---@param type ComponentName
---@return boolean
function Entity:remove(type) end

---Whether it has all of these components.
---@param type ComponentName
---@param ... ComponentName
---@return boolean
function Entity:has(type, ...) end

---The names of its components.
---@return ComponentName[]
function Entity:components() end

---Destroys it and its children at once.
function Entity:destroy() end

---Destroys it at the end of the tick. May be called twice.
function Entity:destroyLater() end

---A deep copy, children included.
---@param overrides? Blueprint
---@return Entity
function Entity:clone(overrides) end

---Makes it a child, or with nil no longer one.
---@param parent Entity?
---@param options? ParentOptions
function Entity:setParent(parent, options) end

---Its children.
---@return Entity[]
function Entity:children() end

---Makes a link, or updates it.
---@param relation string
---@param target Entity
---@param values? table
---@return Link
function Entity:link(relation, target, values) end

---The link, if any.
---@param relation string
---@param target Entity
---@return Link?
function Entity:getLink(relation, target) end

---Ends one link, or all.
---@param relation string
---@param target? Entity
---@return boolean
function Entity:unlink(relation, target) end

---Whom it links to.
---@param relation string
---@return Entity[]
function Entity:targets(relation) end

---Who links to it.
---@param relation string
---@return Entity[]
function Entity:sources(relation) end

---A task that ends with the entity.
---@param fn function
---@param ... any
---@return Task
function Entity:startTask(fn, ...) end

---A timer that ends with the entity.
---@param seconds number
---@param fn function
---@param ... any
---@return Task
function Entity:after(seconds, fn, ...) end

---A repeating timer that ends with the entity.
---@param seconds number
---@param fn function
---@param ... any
---@return Task
function Entity:every(seconds, fn, ...) end

---A timer that is saved.
---@param name string
---@param seconds number
---@param repeats? boolean
function Entity:setTimer(name, seconds, repeats) end

---Whether there was one.
---@param name string
---@return boolean
function Entity:cancelTimer(name) end

---@class Entity.sig_timer: Signal
---@field connect fun(self: Signal, handler: fun(name: string)): Connection
---@field once fun(self: Signal, handler: fun(name: string)): Connection

---@class World
---@field time number # Seconds of game time so far.
---@field tick integer # Ticks so far.
---@field dt number # The length of a tick, in seconds.
---@field gravity vec3|table # In metres a second squared. Can be set.
---@field maxSpeed number # No body goes faster, in metres a second. Can be set.
---@field paused boolean # Stops ticks; input and buttons still work. Can be set.
---@field timeScale number # The pace against the clock. Can be set.
---@field background string|Vector|nil # A colour. Can be set.
---@field data table # A table of your own that is saved with the world.
---@field loaded boolean # Whether a save has been loaded.
---@field sig_spawned World.sig_spawned # Fires for each new entity, once its values are in place.
---@field sig_destroyed World.sig_destroyed # Fires for each entity before it is destroyed.
---@field sig_tick World.sig_tick # Fires in each tick, after systems, physics and timers.
---@field sig_reloaded World.sig_reloaded # Fires for each blueprint that a reload really changed.
---@field sig_timer World.sig_timer # Its own named timer is due.
---@field sig_ending Signal # Fires once as the run ends.
---@field sig_loaded Signal # Fires after a save has replaced the world.
local World = {}

---How many entities there are.
---@return integer
function World:count() end

---Destroys every entity.
function World:clear() end

---The signals about all components of a type.
---@param type ComponentName
---@return ComponentType
function World:component(type) end

---A timer that is saved.
---@param name string
---@param seconds number
---@param repeats? boolean
function World:setTimer(name, seconds, repeats) end

---Whether there was one.
---@param name string
---@return boolean
function World:cancelTimer(name) end

---The signals about all its links.
---@param name string
---@return Relation
function World:relation(name) end

---The whole world as JSON.
---@return string
function World:save() end

---Names a result. The last value counts.
---@param name string
---@param value number|string|boolean|nil
function World:report(name, value) end

---Replaces the world with a save. All or nothing.
---@param save string
function World:load(save) end

---@class World.sig_spawned: Signal
---@field connect fun(self: Signal, handler: fun(e: Entity)): Connection
---@field once fun(self: Signal, handler: fun(e: Entity)): Connection

---@class World.sig_destroyed: Signal
---@field connect fun(self: Signal, handler: fun(e: Entity)): Connection
---@field once fun(self: Signal, handler: fun(e: Entity)): Connection

---@class World.sig_tick: Signal
---@field connect fun(self: Signal, handler: fun(dt: number)): Connection
---@field once fun(self: Signal, handler: fun(dt: number)): Connection

---@class World.sig_reloaded: Signal
---@field connect fun(self: Signal, handler: fun(name: string)): Connection
---@field once fun(self: Signal, handler: fun(name: string)): Connection

---@class World.sig_timer: Signal
---@field connect fun(self: Signal, handler: fun(name: string)): Connection
---@field once fun(self: Signal, handler: fun(name: string)): Connection

---@class ComponentType
---@field sig_added ComponentType.sig_added # Fires when an entity gains one.
---@field sig_changed ComponentType.sig_changed # Fires when a field of one gets a different value.
---@field sig_removed ComponentType.sig_removed # Fires before an entity loses one.

---@class ComponentType.sig_added: Signal
---@field connect fun(self: Signal, handler: fun(e: Entity)): Connection
---@field once fun(self: Signal, handler: fun(e: Entity)): Connection

---@class ComponentType.sig_changed: Signal
---@field connect fun(self: Signal, handler: fun(e: Entity, field: string)): Connection
---@field once fun(self: Signal, handler: fun(e: Entity, field: string)): Connection

---@class ComponentType.sig_removed: Signal
---@field connect fun(self: Signal, handler: fun(e: Entity)): Connection
---@field once fun(self: Signal, handler: fun(e: Entity)): Connection

---@class Relation
---@field sig_linked Relation.sig_linked # Fires for each new link.
---@field sig_unlinked Relation.sig_unlinked # Fires before a link ends.

---@class Relation.sig_linked: Signal
---@field connect fun(self: Signal, handler: fun(e: Entity, target: Entity)): Connection
---@field once fun(self: Signal, handler: fun(e: Entity, target: Entity)): Connection

---@class Relation.sig_unlinked: Signal
---@field connect fun(self: Signal, handler: fun(e: Entity, target: Entity)): Connection
---@field once fun(self: Signal, handler: fun(e: Entity, target: Entity)): Connection

---@class Link
---@field entity Entity # Its source.
---@field target Entity # Its target.
---@field sig_changed Link.sig_changed # As a component's.
---@field sig_destroyed Signal # As a component's.
---@field [string] any # The fields of its relation.
local Link = {}

---Whether it still exists.
---@return boolean
function Link:isValid() end

---Ends it.
function Link:destroy() end

---@class Link.sig_changed: Signal
---@field connect fun(self: Signal, handler: fun(field: string, value: any)): Connection
---@field once fun(self: Signal, handler: fun(field: string, value: any)): Connection

---@class Query
---@field sig_entered Query.sig_entered # Fires when an entity starts to match.
---@field sig_left Query.sig_left # Fires when an entity stops matching.
---@field [integer] Entity
---@operator len: integer
local Query = {}

---For a loop: each entity, then its listed components.
---@return Iterator
function Query:each() end

---How many entities match.
---@return integer
function Query:count() end

---The first that matches.
---@return Entity?
function Query:first() end

---All that match.
---@return Entity[]
function Query:toList() end

---Whether this one matches.
---@param e Entity?
---@return boolean
function Query:contains(e) end

---Those within a radius, nearest first.
---@param point Vector
---@param radius number
---@return Entity[]
function Query:near(point, radius) end

---The first of those, and its distance.
---@param point Vector
---@param radius? number
---@return Entity?
---@return number
function Query:nearest(point, radius) end

---Orders it from now on, by a key for one entity or by comparing two.
---@param order fun(a: Entity, b: Entity): any
---@return Query
function Query:sortBy(order) end

---@class Query.sig_entered: Signal
---@field connect fun(self: Signal, handler: fun(e: Entity)): Connection
---@field once fun(self: Signal, handler: fun(e: Entity)): Connection

---@class Query.sig_left: Signal
---@field connect fun(self: Signal, handler: fun(e: Entity)): Connection
---@field once fun(self: Signal, handler: fun(e: Entity)): Connection

---@class System
---@field name string # The name that it was registered under.
---@field priority number # Lower runs first.
---@field enabled boolean # Whether it runs. Can be set.

---@class Signal
local Signal = {}

---Calls the handler at each emit.
---@param handler function
---@return Connection
function Signal:connect(handler) end

---Calls the handler at the next emit only.
---@param handler function
---@return Connection
function Signal:once(handler) end

---Ends a handler's connection.
---@param handler function|Connection
---@return boolean?
function Signal:disconnect(handler) end

---Calls the handlers with these arguments.
---@param ... any
function Signal:emit(...) end

---Pauses until the next emit. Returns its arguments, or nothing at the timeout.
---@param timeout? number
---@return any ...
function Signal:wait(timeout) end

---Whether its owner still exists. Never an error.
---@return boolean
function Signal:isValid() end

---@class Connection
---@field connected boolean # Whether the handler will still be called.
local Connection = {}

---Ends it. May be called twice.
function Connection:disconnect() end

---@class Task
---@field active boolean # Whether it is still running, waiting or due.
local Task = {}

---Stops it, also in the middle of a wait.
function Task:cancel() end

---@class vec3
---@field x number # Its part along X.
---@field y number # Its part along Y, which is up.
---@field z number # Its part along Z.
---@operator add(Vector): vec3
---@operator sub(Vector): vec3
---@operator mul(Vector|number): vec3
---@operator div(Vector|number): vec3
---@operator unm: vec3
local Vec3 = {}

---How long it is.
---@return number
function Vec3:length() end

---The same direction with a length of 1. Zero stays zero.
---@return vec3
function Vec3:normalized() end

---The dot product.
---@param other Vector
---@return number
function Vec3:dot(other) end

---The cross product.
---@param other Vector
---@return vec3
function Vec3:cross(other) end

---How far it is from another point.
---@param other Vector
---@return number
function Vec3:distance(other) end

---The point that share of the way to another.
---@param other Vector
---@param share number
---@return vec3
function Vec3:lerp(other, share) end

---@class Input
---@field sig_keyDown Input.sig_keyDown # Fires when a key goes down.
---@field sig_keyUp Input.sig_keyUp # Fires when a key comes up.
---@field sig_click Input.sig_click # Fires for a click or a tap.
---@field sig_wheel Input.sig_wheel # 1 is a notch up.
---@field pointer Pointer # The mouse, or a finger.
local Input = {}

---True through the tick after a press.
---@param key Key
---@return boolean
function Input:wasPressed(key) end

---A stick, from -1 to 1, right or down.
---@param name Axis
---@return number
function Input:axis(name) end

---Whether a key is held.
---@param key Key
---@return boolean
function Input:isDown(key) end

---Holds a key down, as a player would.
---@param key Key
function Input:press(key) end

---Lets a key go.
---@param key Key
function Input:release(key) end

---Moves the pointer.
---@param point Vector
---@param e? Entity
function Input:point(point, e) end

---Turns the wheel.
---@param amount number
function Input:scroll(amount) end

---Tilts a stick.
---@param name Axis
---@param value number
function Input:setAxis(name, value) end

---@class Input.sig_keyDown: Signal
---@field connect fun(self: Signal, handler: fun(key: Key)): Connection
---@field once fun(self: Signal, handler: fun(key: Key)): Connection

---@class Input.sig_keyUp: Signal
---@field connect fun(self: Signal, handler: fun(key: Key)): Connection
---@field once fun(self: Signal, handler: fun(key: Key)): Connection

---@class Input.sig_click: Signal
---@field connect fun(self: Signal, handler: fun(entityId: EntityId?, point: vec3)): Connection
---@field once fun(self: Signal, handler: fun(entityId: EntityId?, point: vec3)): Connection

---@class Input.sig_wheel: Signal
---@field connect fun(self: Signal, handler: fun(amount: number)): Connection
---@field once fun(self: Signal, handler: fun(amount: number)): Connection

---@class Pointer
---@field x number # From 0 to 1, rightward.
---@field y number # Downward.
---@field point vec3 # Under it, else at y = 0.
---@field entity Entity? # Under it.

---@class Camera
---@field fov number # Vertical degrees. Can be set.
---@field orthographic boolean # No perspective. Can be set.
local Camera = {}

---Keeps it on an entity, or with nil on none.
---@param e Entity?
---@param options? FollowOptions
function Camera:follow(e, options) end

---Fixes it.
---@param position Vector
---@param target Vector
function Camera:place(position, target) end

---@class Hud
local Hud = {}

---Shows a line on the screen, or with nil removes it.
---@param name string
---@param text any
function Hud:set(name, text) end

---@class Field

---@class Component
---@field entity Entity # The entity that it belongs to.
---@field sig_changed Component.sig_changed # Fires when a field gets a different value.
---@field sig_destroyed Signal # Fires before it is removed, while it can still be read.
local Component = {}

---Removes it from its entity.
function Component:destroy() end

---Whether it still exists. Never an error.
---@return boolean
function Component:isValid() end

---@class Component.sig_changed: Signal
---@field connect fun(self: Signal, handler: fun(field: string, value: any)): Connection
---@field once fun(self: Signal, handler: fun(field: string, value: any)): Connection

---@class FieldMakers
local FieldMakers = {}

---A float, with a min and a max if you like.
---@param default? number
---@param range? Range
---@return Field
function FieldMakers.number(default, range) end

---A whole number, with a min and a max if you like.
---@param default? integer
---@param range? Range
---@return Field
function FieldMakers.integer(default, range) end

---One of these strings; the first is the default.
---@param choices string[]
---@param default? string
---@return Field
function FieldMakers.enum(choices, default) end

---A vector.
---@param x? number|Vector
---@param y? number
---@param z? number
---@return Field
function FieldMakers.vec3(x, y, z) end

---Another entity. It reads nil once that is gone.
---@return Field
function FieldMakers.entity() end

---@class Expect
local Expect = {}

---They are equal. Tables count by content, and a vec3 equals a table that spells it.
---@param actual any
---@param expected any
---@param note? string
function Expect.equal(actual, expected, note) end

---They are not equal, in the same sense.
---@param actual any
---@param unwanted any
---@param note? string
function Expect.notEqual(actual, unwanted, note) end

---They are equal, but each number may be off by the tolerance (0.000001).
---@param actual any
---@param expected any
---@param tolerance? number
---@param note? string
function Expect.near(actual, expected, tolerance, note) end

---It is greater than the bound.
---@param actual number
---@param bound number
---@param note? string
function Expect.above(actual, bound, note) end

---It is less than the bound.
---@param actual number
---@param bound number
---@param note? string
function Expect.below(actual, bound, note) end

---A string has this text, or a table this value.
---@param whole string|table
---@param part any
---@param note? string
function Expect.contains(whole, part, note) end

---The function raises an error that has each text. Returns the error.
---@param fn function
---@param ... string
---@return any
function Expect.fails(fn, ...) end

---Where an entity is, how it is turned and how big it is. A child's is relative to its parent.
---@class TransformComponent: Component
---@field x number # Metres along X, from the parent if there is one. Default: 0.
---@field y number # Metres up, from the parent if there is one. Default: 0.
---@field z number # Metres along Z, from the parent if there is one. Default: 0.
---@field position vec3|table # x, y and z as one vector.
---@field rotation vec3|table # Degrees about X, Y and Z: pitch, yaw and roll. Forward is +Z. Default: vec3(0, 0, 0).
---@field scale vec3|table|number # The size along each axis. One number sets all three. Default: vec3(1, 1, 1).
---@field worldPosition vec3 # The position in the world, through all parents. Read-only.
---@field forward vec3 # Its +Z in the world, of length 1. Read-only.
---@field right vec3 # Its +X, likewise.
---@field up vec3 # Its +Y, likewise.
---@field setX fun(self: TransformComponent, x: number) # Moves it along X only.
---@field setY fun(self: TransformComponent, y: number) # Moves it along Y only.
---@field setZ fun(self: TransformComponent, z: number) # Moves it along Z only.
---@field setPosition fun(self: TransformComponent, x: number|vec3|table, y?: number, z?: number) # Puts it there. A body is teleported.
---@field translate fun(self: TransformComponent, x: number|vec3|table, y?: number, z?: number) # Moves it by that much.
---@field toWorld fun(self: TransformComponent, x: number|vec3|table, y?: number, z?: number): vec3 # Where a child at that position would be.
---@field toLocal fun(self: TransformComponent, x: number|vec3|table, y?: number, z?: number): vec3 # The reverse.
---@field lookAt fun(self: TransformComponent, x: number|vec3|table|Entity, y?: number, z?: number) # Turns its +Z to a point in the world, or to an entity.
---@field sig_moved TransformComponent.sig_moved # Fires once for each change of position, whoever made it.

---@class TransformValues
---@field x? number # Metres along X, from the parent if there is one. Default: 0.
---@field y? number # Metres up, from the parent if there is one. Default: 0.
---@field z? number # Metres along Z, from the parent if there is one. Default: 0.
---@field position? Vector # x, y and z as one vector.
---@field rotation? Vector # Degrees about X, Y and Z: pitch, yaw and roll. Forward is +Z. Default: vec3(0, 0, 0).
---@field scale? Vector|number # The size along each axis. One number sets all three. Default: vec3(1, 1, 1).
---@field sig_moved? (fun(self: Entity, position: vec3))|false # Fires once for each change of position, whoever made it.
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---@class TransformComponent.sig_moved: Signal
---@field connect fun(self: Signal, handler: fun(position: vec3)): Connection
---@field once fun(self: Signal, handler: fun(position: vec3)): Connection

---Moves the transform each tick. With a dynamic body, it is that body's velocity. Requires transform.
---@class VelocityComponent: Component
---@field x number # Metres a second along X. Default: 0.
---@field y number # Metres a second upward. Default: 0.
---@field z number # Metres a second along Z. Default: 0.
---@field vector vec3|table # x, y and z as one vector.

---@class VelocityValues
---@field x? number # Metres a second along X. Default: 0.
---@field y? number # Metres a second upward. Default: 0.
---@field z? number # Metres a second along Z. Default: 0.
---@field vector? Vector # x, y and z as one vector.
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---Makes the entity solid. Below an entity that has one too, it is a part of that body. Requires transform.
---@class CollisionComponent: Component
---@field mesh string # cube, sphere, capsule, cylinder, or an .obj, .gltf or .glb file. Default: "cube".
---@field body "dynamic"|"static"|"kinematic" # Dynamic falls and bounces; static stays; kinematic moves as it is told and pushes others. Default: "dynamic".
---@field mass number # Kilograms. Default: 1.
---@field bounciness number # 0 stops dead, 1 bounces back as fast, more adds energy. Default: 0.
---@field friction number # 0 is ice, 1 is rubber. Default: 0.5.
---@field sensor boolean # Signals touches, but lets everything through. Default: false.
---@field gravityScale number # How much of world.gravity it feels. Default: 1.
---@field lockRotation boolean # Hits do not turn it. Default: false.
---@field layer string|integer # A name or an integer, for others' collidesWith. Default: "default".
---@field collidesWith string|integer|(string|integer)[] # The layers it touches: one, a list, or "all". Both sides must agree. Default: "all".
---@field linearVelocity vec3|table # A dynamic body's metres a second, with or without a velocity component. Default: vec3(0, 0, 0).
---@field angularVelocity vec3|table # Degrees a second about each axis of the world. It turns a kinematic body too. Default: vec3(0, 0, 0).
---@field linearDamping number # Drag: 1 takes about two thirds of its speed in a second. Default: 0.
---@field angularDamping number # The same for spin. Default: 0.
---@field freeze string|string[] # Axes of the world that it keeps to: any of x, y, z, pitch, yaw, roll. Default: {}.
---@field applyImpulse fun(self: CollisionComponent, x: number|vec3|table, y?: number, z?: number) # Kicks a dynamic body, in N·s. Its velocity changes at once.
---@field applyForce fun(self: CollisionComponent, x: number|vec3|table, y?: number, z?: number) # Pushes a dynamic body for one tick, in newtons.
---@field applyImpulseAt fun(self: CollisionComponent, impulse: Vector, point: Vector) # Kicks it at a point in the world, which also spins it.
---@field applyTorque fun(self: CollisionComponent, x: number|vec3|table, y?: number, z?: number) # Twists it for one tick, in N·m.
---@field touching fun(self: CollisionComponent): Entity[] # What it touches now, oldest first.
---@field sig_collision CollisionComponent.sig_collision # Fires once when a touch begins, with the point in the world and the impulse in N·s.
---@field sig_separation CollisionComponent.sig_separation # Fires once when a touch ends, also when the other was destroyed.

---@class CollisionValues
---@field mesh? string # cube, sphere, capsule, cylinder, or an .obj, .gltf or .glb file. Default: "cube".
---@field body? "dynamic"|"static"|"kinematic" # Dynamic falls and bounces; static stays; kinematic moves as it is told and pushes others. Default: "dynamic".
---@field mass? number # Kilograms. Default: 1.
---@field bounciness? number # 0 stops dead, 1 bounces back as fast, more adds energy. Default: 0.
---@field friction? number # 0 is ice, 1 is rubber. Default: 0.5.
---@field sensor? boolean # Signals touches, but lets everything through. Default: false.
---@field gravityScale? number # How much of world.gravity it feels. Default: 1.
---@field lockRotation? boolean # Hits do not turn it. Default: false.
---@field layer? string|integer # A name or an integer, for others' collidesWith. Default: "default".
---@field collidesWith? string|integer|(string|integer)[] # The layers it touches: one, a list, or "all". Both sides must agree. Default: "all".
---@field linearVelocity? Vector # A dynamic body's metres a second, with or without a velocity component. Default: vec3(0, 0, 0).
---@field angularVelocity? Vector # Degrees a second about each axis of the world. It turns a kinematic body too. Default: vec3(0, 0, 0).
---@field linearDamping? number # Drag: 1 takes about two thirds of its speed in a second. Default: 0.
---@field angularDamping? number # The same for spin. Default: 0.
---@field freeze? string|string[] # Axes of the world that it keeps to: any of x, y, z, pitch, yaw, roll. Default: {}.
---@field sig_collision? (fun(self: Entity, otherId: EntityId, point: vec3, force: number))|false # Fires once when a touch begins, with the point in the world and the impulse in N·s.
---@field sig_separation? (fun(self: Entity, otherId: EntityId))|false # Fires once when a touch ends, also when the other was destroyed.
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---@class CollisionComponent.sig_collision: Signal
---@field connect fun(self: Signal, handler: fun(otherId: EntityId, point: vec3, force: number)): Connection
---@field once fun(self: Signal, handler: fun(otherId: EntityId, point: vec3, force: number)): Connection

---@class CollisionComponent.sig_separation: Signal
---@field connect fun(self: Signal, handler: fun(otherId: EntityId)): Connection
---@field once fun(self: Signal, handler: fun(otherId: EntityId)): Connection

---How the entity is drawn. It has no effect on the simulation. Requires transform.
---@class RenderComponent: Component
---@field mesh string # cube, sphere, capsule, cylinder, or an .obj, .gltf or .glb file. Default: "cube".
---@field texture string # An image file, or "" for none. Default: "".
---@field color string|vec3|number[] # A CSS name, "#rrggbb", or red, green and blue from 0 to 1. Default: "white".
---@field visible boolean # Whether it is drawn. Default: true.
---@field opacity number # Below 1, the pointer passes through. Default: 1.

---@class RenderValues
---@field mesh? string # cube, sphere, capsule, cylinder, or an .obj, .gltf or .glb file. Default: "cube".
---@field texture? string # An image file, or "" for none. Default: "".
---@field color? string|vec3|number[] # A CSS name, "#rrggbb", or red, green and blue from 0 to 1. Default: "white".
---@field visible? boolean # Whether it is drawn. Default: true.
---@field opacity? number # Below 1, the pointer passes through. Default: 1.
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---Hit points. Reaching 0 does not destroy the entity: connect to sig_died for that.
---@class HealthComponent: Component
---@field max number # The most health it can have. Default: 100.
---@field current number # Starts at max, and stays between 0 and max.
---@field damage fun(self: HealthComponent, amount: number) # Takes health away.
---@field heal fun(self: HealthComponent, amount: number) # Gives health back, up to max.
---@field sig_damaged HealthComponent.sig_damaged # Fires when damage takes any health, with how much was really lost.
---@field sig_died Signal # Fires once when current reaches 0, after sig_damaged.

---@class HealthValues
---@field max? number # The most health it can have. Default: 100.
---@field current? number # Starts at max, and stays between 0 and max.
---@field sig_damaged? (fun(self: Entity, amount: number))|false # Fires when damage takes any health, with how much was really lost.
---@field sig_died? (fun(self: Entity))|false # Fires once when current reaches 0, after sig_damaged.
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---@class HealthComponent.sig_damaged: Signal
---@field connect fun(self: Signal, handler: fun(amount: number)): Connection
---@field once fun(self: Signal, handler: fun(amount: number)): Connection

---Destroys its entity when the time is up.
---@class LifetimeComponent: Component
---@field seconds number # Seconds left to live, counted down. Default: 1.

---@class LifetimeValues
---@field seconds? number # Seconds left to live, counted down. Default: 1.
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---Walks, falls and rides platforms, in the shape of its collision. Requires collision.
---@class CharacterComponent: Component
---@field walk vec3|table # The velocity it wants in the world, until changed. Y counts only without gravity. Default: vec3(0, 0, 0).
---@field stepHeight number # The highest step it walks up. Default: 0.35.
---@field maxSlope number # Degrees. It slides down anything steeper. Default: 45.
---@field grounded boolean # Whether it stands. Read-only.
---@field ground Entity? # What it stands on. Read-only.
---@field jump fun(self: CharacterComponent, speed: number) # Sets its upward speed, also in the air.
---@field sig_landed CharacterComponent.sig_landed # Fires with the speed of the fall.

---@class CharacterValues
---@field walk? Vector # The velocity it wants in the world, until changed. Y counts only without gravity. Default: vec3(0, 0, 0).
---@field stepHeight? number # The highest step it walks up. Default: 0.35.
---@field maxSlope? number # Degrees. It slides down anything steeper. Default: 45.
---@field sig_landed? (fun(self: Entity, speed: number))|false # Fires with the speed of the fall.
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---@class CharacterComponent.sig_landed: Signal
---@field connect fun(self: Signal, handler: fun(speed: number)): Connection
---@field once fun(self: Signal, handler: fun(speed: number)): Connection

---Joins a body to another.
---@class JointComponent: Component
---@field kind "fixed"|"hinge"|"slider"|"ball"|"rope"|"spring" # What it leaves free. Default: "fixed".
---@field other Entity? # With none, the parent's body, or else the world.
---@field anchor vec3|table # Where it is fastened, in local space. Default: vec3(0, 0, 0).
---@field otherAnchor Vector? # The same on the other.
---@field axis vec3|table # Of a hinge or slider, in local space. Default: vec3(0, 1, 0).
---@field min number? # Degrees or metres from where it was joined.
---@field max number? # Likewise.
---@field length number? # Of a rope or spring. With none, as they stood.
---@field stiffness number? # N a metre, or N·m a radian. A spring has 100.
---@field damping number? # The same, against speed. A spring has 1.
---@field motorSpeed number? # Degrees or metres a second.
---@field motorForce number? # The motor's most N·m or N.
---@field breakForce number? # Newtons.
---@field sig_broken Signal # Fires when the force passes breakForce. The component is then removed.

---@class JointValues
---@field kind? "fixed"|"hinge"|"slider"|"ball"|"rope"|"spring" # What it leaves free. Default: "fixed".
---@field other? Entity? # With none, the parent's body, or else the world.
---@field anchor? Vector # Where it is fastened, in local space. Default: vec3(0, 0, 0).
---@field otherAnchor? Vector? # The same on the other.
---@field axis? Vector # Of a hinge or slider, in local space. Default: vec3(0, 1, 0).
---@field min? number? # Degrees or metres from where it was joined.
---@field max? number? # Likewise.
---@field length? number? # Of a rope or spring. With none, as they stood.
---@field stiffness? number? # N a metre, or N·m a radian. A spring has 100.
---@field damping? number? # The same, against speed. A spring has 1.
---@field motorSpeed? number? # Degrees or metres a second.
---@field motorForce? number? # The motor's most N·m or N.
---@field breakForce? number? # Newtons.
---@field sig_broken? (fun(self: Entity))|false # Fires when the force passes breakForce. The component is then removed.
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---A box on the screen, inside its parent's.
---@class UiComponent: Component
---@field text string # Never markup. Default: "".
---@field image string # An image file. Default: "".
---@field color string|vec3|number[] # Of the text; in a box that holds nothing, of its bar. Default: "".
---@field background string|vec3|number[] # It may have an alpha: "#0008". Default: "".
---@field textSize number # The window's shorter side is 720. Default: 24.
---@field width number # 0 fits the content. Default: 0.
---@field height number # Likewise. Default: 0.
---@field anchor "auto"|"topLeft"|"top"|"topRight"|"left"|"center"|"right"|"bottomLeft"|"bottom"|"bottomRight" # Its place in the parent. auto follows the parent's layout. Default: "auto".
---@field offset vec3|table # Right and down. Default: vec3(0, 0, 0).
---@field layout "column"|"row" # Of its children. Default: "column".
---@field gap number # Between children. Default: 8.
---@field padding number # Around them. Default: 0.
---@field fill number # How much is painted, from the left. Default: 1.
---@field button boolean # Takes clicks, taps and keys. Default: false.
---@field visible boolean # Its children's too. Default: true.
---@field press fun(self: UiComponent) # Presses a button that is shown, as a player would.
---@field sig_pressed Signal # Also while paused.

---@class UiValues
---@field text? string # Never markup. Default: "".
---@field image? string # An image file. Default: "".
---@field color? string|vec3|number[] # Of the text; in a box that holds nothing, of its bar. Default: "".
---@field background? string|vec3|number[] # It may have an alpha: "#0008". Default: "".
---@field textSize? number # The window's shorter side is 720. Default: 24.
---@field width? number # 0 fits the content. Default: 0.
---@field height? number # Likewise. Default: 0.
---@field anchor? "auto"|"topLeft"|"top"|"topRight"|"left"|"center"|"right"|"bottomLeft"|"bottom"|"bottomRight" # Its place in the parent. auto follows the parent's layout. Default: "auto".
---@field offset? Vector # Right and down. Default: vec3(0, 0, 0).
---@field layout? "column"|"row" # Of its children. Default: "column".
---@field gap? number # Between children. Default: 8.
---@field padding? number # Around them. Default: 0.
---@field fill? number # How much is painted, from the left. Default: 1.
---@field button? boolean # Takes clicks, taps and keys. Default: false.
---@field visible? boolean # Its children's too. Default: true.
---@field sig_pressed? (fun(self: Entity))|false # Also while paused.
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---Words over an entity. Requires transform.
---@class LabelComponent: Component
---@field text string # Never markup. Default: "".
---@field color string|vec3|number[] # As in ui. Default: "white".
---@field offset vec3|table # In metres. Default: vec3(0, 1, 0).

---@class LabelValues
---@field text? string # Never markup. Default: "".
---@field color? string|vec3|number[] # As in ui. Default: "white".
---@field offset? Vector # In metres. Default: vec3(0, 1, 0).
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---A light. A spot or directional one shines forward. Requires transform.
---@class LightComponent: Component
---@field kind "point"|"spot"|"directional"|"ambient" # The last two replace the default sun and sky. Default: "point".
---@field color string|vec3|number[] # As in render. Default: "white".
---@field intensity number # 1 is daylight. Default: 1.
---@field range number # In metres. Default: 10.

---@class LightValues
---@field kind? "point"|"spot"|"directional"|"ambient" # The last two replace the default sun and sky. Default: "point".
---@field color? string|vec3|number[] # As in render. Default: "white".
---@field intensity? number # 1 is daylight. Default: 1.
---@field range? number # In metres. Default: 10.
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---Plays a clip of render's glTF file. Colliders stay. Requires render.
---@class AnimationComponent: Component
---@field clip string # Its name; "" is the first. Default: "".
---@field speed number # Against game time. Default: 1.
---@field loop boolean # Else it holds its end. Default: true.

---@class AnimationValues
---@field clip? string # Its name; "" is the first. Default: "".
---@field speed? number # Against game time. Default: 1.
---@field loop? boolean # Else it holds its end. Default: true.
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---A sound, heard from the entity's transform if it has one.
---@class SoundComponent: Component
---@field file string # WAV, OGG or MP3. Default: "".
---@field volume number # 1 is as recorded. Default: 1.
---@field loop boolean # For music. Default: false.
---@field playing boolean # Switching it on starts afresh. Only you switch it off. Default: true.

---@class SoundValues
---@field file? string # WAV, OGG or MP3. Default: "".
---@field volume? number # 1 is as recorded. Default: 1.
---@field loop? boolean # For music. Default: false.
---@field playing? boolean # Switching it on starts afresh. Only you switch it off. Default: true.
---@field sig_changed? (fun(self: Entity, field: string, value: any))|false # Fires when a field gets a different value.
---@field sig_destroyed? (fun(self: Entity))|false # Fires before it is removed, while it can still be read.

---Makes an entity from a blueprint's name or a table of components. All or nothing.
---@param blueprint BlueprintName|Blueprint
---@param overrides? Blueprint
---@return Entity
function spawnEntity(blueprint, overrides) end

---The live entity with this id, if there is one.
---@param id EntityId|Entity|nil
---@return Entity?
function getEntity(id) end

---Names a blueprint. Registering it again updates its live entities.
---@param name string
---@param blueprint Blueprint
function registerEntityBluePrint(name, blueprint) end

---The same function as registerEntityBluePrint.
---@param name string
---@param blueprint Blueprint
function registerEntityBlueprint(name, blueprint) end

---A copy of the blueprint, with its parents and the defaults merged in.
---@param name BlueprintName
---@return Blueprint?
function getEntityBluePrint(name) end

---The same function as getEntityBluePrint.
---@param name BlueprintName
---@return Blueprint?
function getEntityBlueprint(name) end

---Makes a component type. With no spec it is a tag.
---@param name string
---@param spec? ComponentSpec
function registerComponent(name, spec) end

---Saved tables get this metatable back.
---@param name string
---@param metatable table
function registerClass(name, metatable) end

---Makes a kind of link.
---@param name string
---@param spec? RelationSpec
function registerRelation(name, spec) end

---Adds work that runs in every tick.
---@param name string
---@param spec SystemSpec
---@return System
function registerSystem(name, spec) end

---The system of this name, if there is one.
---@param name string
---@return System?
function getSystem(name) end

---Removes a system, and returns whether it was there.
---@param system string|System
---@return boolean
function removeSystem(system) end

---The enabled entities that have these components, always up to date.
---@param component ComponentName|QuerySpec
---@param ... ComponentName
---@return Query
function query(component, ...) end

---An immutable vector, with + - * / and ==.
---@param x? number|Vector
---@param y? number
---@param z? number
---@return vec3
function vec3(x, y, z) end

---A signal of your own. The name shows in errors.
---@param name? string
---@return Signal
function newSignal(name) end

---The world's signal of this name, made when first asked for.
---@param name string
---@return Signal
function event(name) end

---Prints as the repl does: tables and entities with their contents.
---@param ... any
function pprint(...) end

---Pauses this script for that much game time, or one tick. Returns how long.
---@param seconds? number
---@return number
function wait(seconds) end

---Runs a function at once, and goes on when it first waits.
---@param fn function
---@param ... any
---@return Task
function startTask(fn, ...) end

---Calls a function once, after that much game time.
---@param seconds number
---@param fn function
---@param ... any
---@return Task
function after(seconds, fn, ...) end

---Calls a function again and again, at that interval.
---@param seconds number
---@param fn function
---@param ... any
---@return Task
function every(seconds, fn, ...) end

---Ends the run, with an exit status.
---@param code? integer|boolean
function quit(code) end

---The first collider on a ray: its entity, the point, the normal and the distance.
---@param from Vector
---@param direction Vector
---@param maxDistance? number
---@param filter? Filter
---@return Entity?
---@return vec3
---@return vec3
---@return number
function raycast(from, direction, maxDistance, filter) end

---The same for a moving shape.
---@param shape Shape
---@param from Vector
---@param direction Vector
---@param maxDistance? number
---@param filter? Filter
---@return Entity?
---@return vec3
---@return vec3
---@return number
function shapecast(shape, from, direction, maxDistance, filter) end

---What a shape meets, oldest first.
---@param shape Shape
---@param at Vector
---@param filter? Filter
---@return Entity[]
function overlap(shape, at, filter) end

---The entities within a radius, nearest first.
---@param point Vector
---@param radius number
---@param filter? Filter
---@return Entity[]
function entitiesNear(point, radius, filter) end

---Options: at, volume, pitch.
---@param file string
---@param options? SoundOptions
function playSound(file, options) end

---Changes fields gradually.
---@param c Component
---@param values table
---@param seconds number
---@param easing? Easing
---@return Task
function tween(c, values, seconds, easing) end

---The value of --param, in the default's type; else the default.
---@param name string
---@param default any
---@return any
function param(name, default) end

---Saves the world in a slot.
---@param slot string
---@return boolean
function saveGame(slot) end

---Replaces the world with a slot's. False if there is no such save.
---@param slot string
---@return boolean
function loadGame(slot) end

---Time, gravity, saving, and signals about all entities.
---@type World
world = nil

---Keys, pointer and gamepad.
---@type Input
input = nil

---The player's view.
---@type Camera
camera = nil

---Lines of text on the screen.
---@type Hud
hud = nil

---Says more about a component's field than a plain default can.
---@type FieldMakers
field = nil

---What follows -- on the command line.
---@type string[]
arg = nil

---Declares a test, which gets a fresh world. Only under ecs-run test.
---@param name string
---@param fn function
function test(name, fn) end

---Checks that show what was expected and what was found. Only under ecs-run test.
---@type Expect
expect = nil

---The table of globals.
---@type table<string, any>
_G = nil

---The version of Lua.
---@type string
_VERSION = nil

---Raises an error unless the value is true.
---@generic T
---@param value? T
---@param message? any
---@param ... any
---@return T
---@return any ...
function assert(value, message, ...) end

---Asks the garbage collector.
---@param option? string
---@param argument? integer
---@return any
function collectgarbage(option, argument) end

---Raises an error.
---@param message any
---@param level? integer
function error(message, level) end

---The value's metatable.
---@param value any
---@return table
function getmetatable(value) end

---Loops over 1, 2, 3 and on.
---@generic T: table, V
---@param list T
---@return (fun(list: V[], i?: integer): integer, V)
---@return T
---@return integer
function ipairs(list) end

---Compiles Lua text.
---@param chunk string|function
---@param name? string
---@param mode? string
---@param env? table
---@return function?
---@return string?
function load(chunk, name, mode, env) end

---The entry after this key.
---@generic K, V
---@param t table<K, V>
---@param key? K
---@return K?
---@return V?
function next(t, key) end

---Loops over every entry.
---@generic T: table, K, V
---@param t T
---@return (fun(t: table<K, V>, key?: K): K, V)
---@return T
function pairs(t) end

---Calls a function, and catches its error.
---@param fn function
---@param ... any
---@return boolean
---@return any ...
function pcall(fn, ...) end

---Prints a line.
---@param ... any
function print(...) end

---Equality, with no metamethod.
---@param a any
---@param b any
---@return boolean
function rawequal(a, b) end

---Reads, with no metamethod.
---@param t table
---@param key any
---@return any
function rawget(t, key) end

---The length, with no metamethod.
---@param value table|string
---@return integer
function rawlen(value) end

---Writes, with no metamethod.
---@param t table
---@param key any
---@param value any
---@return table
function rawset(t, key, value) end

---Loads a module of the project, once.
---@param name string
---@return unknown
function require(name) end

---The arguments from this one on, or their count.
---@param index integer|"#"
---@param ... any
---@return any
function select(index, ...) end

---Gives a table its metatable.
---@param t table
---@param metatable? table
---@return table
function setmetatable(t, metatable) end

---The value as a number, if it is one.
---@param value any
---@param base? integer
---@return number?
function tonumber(value, base) end

---The value as text.
---@param value any
---@return string
function tostring(value) end

---The name of the value's type.
---@param value any
---@return string
function type(value) end

---The same function as table.unpack.
---@generic T
---@param list T[]
---@param first? integer
---@param last? integer
---@return T
---@return any ...
function unpack(list, first, last) end

---As pcall, with a handler for the error.
---@param fn function
---@param handler function
---@param ... any
---@return boolean
---@return any ...
function xpcall(fn, handler, ...) end

---@class debuglib
debug = {}

---There are no hooks.
---@param ... any
---@return nil
---@return string
---@return integer
function debug.gethook(...) end

---Where a function, or a level of the stack, is.
---@param ... any
---@return table
function debug.getinfo(...) end

---The value's metatable, or its __metatable field, as getmetatable gives.
---@param value any
---@return table
function debug.getmetatable(value) end

---Clears the hook. Setting one gives a warning, and it is never called.
---@param ... any
function debug.sethook(...) end

---The stack as text.
---@param ... any
---@return string
function debug.traceback(...) end

---@class iolib
---@field stderr table # Has write and flush.
---@field stdout table # Has write and flush.
io = {}

---Prints what io.write has held back.
function io.flush() end

---Prints with no line break.
---@param ... string|number
---@return table
function io.write(...) end

---@class oslib
os = {}

---Real seconds since the start.
---@return number
function os.clock() end

---A time as text, or as a table.
---@param format? string
---@param time? number
---@return any
function os.date(format, time) end

---The seconds between two times.
---@param later number
---@param earlier number
---@return number
function os.difftime(later, earlier) end

---The real time, or that of a date.
---@param date? table
---@return number
function os.time(date) end

---@class packagelib
---@field config string # The separators of paths.
---@field cpath string # Not used.
---@field loaded table<string, any> # The modules that require has loaded.
---@field path string # Where require looks.
---@field preload table<string, function> # Loaders that require tries first.
---@field searchers function[] # The ways in which require looks.
package = {}

---The file that a path leads to.
---@param name string
---@param path string
---@param ... string
---@return string?
---@return string?
function package.searchpath(name, path, ...) end

---@class stringlib
string = {}

---The codes of its bytes.
---@param s string|number
---@param first? integer
---@param last? integer
---@return integer
---@return any ...
function string.byte(s, first, last) end

---The string of these bytes.
---@param ... integer
---@return string
function string.char(...) end

---Where a pattern first matches, and its captures.
---@param s string|number
---@param pattern string|number
---@param init? integer
---@param plain? boolean
---@return integer?
---@return integer?
---@return any ...
function string.find(s, pattern, init, plain) end

---Fills in a format.
---@param s string|number
---@param ... any
---@return string
function string.format(s, ...) end

---Loops over a pattern's matches.
---@param s string|number
---@param pattern string|number
---@return (fun(): string, ...)
function string.gmatch(s, pattern) end

---Replaces a pattern's matches.
---@param s string|number
---@param pattern string|number
---@param with string|number|table|function
---@param most? integer
---@return string
---@return integer
function string.gsub(s, pattern, with, most) end

---Its length in bytes.
---@param s string|number
---@return integer
function string.len(s) end

---In lower case.
---@param s string|number
---@return string
function string.lower(s) end

---The captures of a pattern's first match.
---@param s string|number
---@param pattern string|number
---@param init? integer
---@return any ...
function string.match(s, pattern, init) end

---Values as bytes.
---@param format string
---@param ... any
---@return string
function string.pack(format, ...) end

---The length that pack would give.
---@param format string
---@return integer
function string.packsize(format) end

---Repeats it.
---@param s string|number
---@param count integer
---@param between? string|number
---@return string
function string.rep(s, count, between) end

---Its bytes, last first.
---@param s string|number
---@return string
function string.reverse(s) end

---A part of it.
---@param s string|number
---@param first integer
---@param last? integer
---@return string
function string.sub(s, first, last) end

---Values from bytes.
---@param format string
---@param s string
---@param position? integer
---@return any ...
function string.unpack(format, s, position) end

---In upper case.
---@param s string|number
---@return string
function string.upper(s) end
