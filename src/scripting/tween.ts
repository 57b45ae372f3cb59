import type { Args } from "../lua/args.js";
import { float, isFunction, NIL, textOf, type Value } from "../lua/values.js";
import { type Easing, easingNamed } from "../play/easing.js";
import { Tween } from "../play/tween.js";
import type { Bridge } from "./bridge.js";
import { ComponentHandle, readValues } from "./components/component.js";
import { apiObject } from "./objects/members.js";
import { secondsArgument, TASK } from "./time.js";
import { fromLua } from "./values/convert.js";

function easingArgument(bridge: Bridge, args: Args, index: number): Easing {
  const given = args.at(index);
  if (given === NIL || typeof given === "string") return easingNamed(given === NIL ? "linear" : textOf(given));
  if (!isFunction(given)) return args.fail(index, "easing's name or function");
  // The tween checks that it is a number.
  return (progress) =>
    fromLua(bridge, bridge.vm.call(given, [float(progress)], "an easing may not wait")[0] ?? NIL) as number;
}

export function startTween(bridge: Bridge, args: Args): Value {
  const { vm, world, ownership } = bridge;
  const component = args.at(0);
  if (!(component instanceof ComponentHandle)) return args.fail(0, "component, such as e.transform,");
  component.checkAlive("called", "tween");
  if (args.isNil(1)) args.table(1);
  const values = readValues(bridge, component.store, args.at(1));
  const tween = new Tween(world, component.record, values, secondsArgument(args, 2), easingArgument(bridge, args, 3));
  vm.charge(100);
  ownership.forGood(() => tween.start());
  const scope = ownership.ownerOfNew(true);
  scope?.owned.add(tween);
  tween.onEnd = () => scope?.owned.delete(tween);
  return apiObject(bridge, TASK, tween);
}
