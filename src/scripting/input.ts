import { checkNumber, checkVec3 } from "../core/schema/check.js";
import { float } from "../lua/values.js";
import type { Input } from "../play/input.js";
import { axisName, keyName } from "../play/keys.js";
import { optionalEntity } from "./entity.js";
import type { Kind } from "./objects/kind.js";
import { apiObject } from "./objects/members.js";
import { signalValue } from "./signal.js";
import { entityOrNil, fromLua } from "./values/convert.js";
import { vec3Value } from "./vec3.js";

export const POINTER: Kind<Input> = {
  name: "pointer",
  variable: "input.pointer",
  properties: {
    x: { get: ({ pointer }) => float(pointer.x) },
    y: { get: ({ pointer }) => float(pointer.y) },
    point: { get: ({ pointer }, bridge) => vec3Value(bridge, pointer.point) },
    entity: { get: ({ pointer }, bridge) => entityOrNil(bridge, pointer.entity) },
  },
};

export const INPUT: Kind<Input> = {
  name: "input",
  variable: "input",
  properties: {
    pointer: { get: (self, bridge) => apiObject(bridge, POINTER, self) },
    sig_keyDown: { get: (self, bridge) => signalValue(bridge, self.sig_keyDown) },
    sig_keyUp: { get: (self, bridge) => signalValue(bridge, self.sig_keyUp) },
    sig_click: { get: (self, bridge) => signalValue(bridge, self.sig_click) },
    sig_wheel: { get: (self, bridge) => signalValue(bridge, self.sig_wheel) },
  },
  methods: {
    isDown: (self, args) => self.isDown(args.text(1)),
    wasPressed: (self, args) => self.wasPressed(args.text(1)),
    axis: (self, args) => float(self.axis(args.text(1))),
    press(self, args, { ownership }) {
      const key = keyName(args.text(1));
      return ownership.forGood(() => self.press(key));
    },
    release(self, args, { ownership }) {
      const key = keyName(args.text(1));
      return ownership.forGood(() => self.release(key));
    },
    point(self, args, bridge) {
      const point = checkVec3("the point of input:point", fromLua(bridge, args.at(1)));
      const entity = bridge.world.entityAt(optionalEntity("what is pointed at", "called 'point'", args.at(2)));
      return bridge.ownership.forGood(() => self.point(point, entity));
    },
    scroll(self, args, { ownership }) {
      const amount = checkNumber("the amount to scroll", args.number(1));
      return ownership.forGood(() => self.scroll(amount));
    },
    setAxis(self, args, { ownership }) {
      const [axis, value] = [axisName(args.text(1)), checkNumber("the value of an axis", args.number(2), -1, 1)];
      return ownership.forGood(() => self.setAxis(axis, value));
    },
  },
};
