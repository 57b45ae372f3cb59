import type { Frame } from "../calls/frame.js";
import type { Step } from "../interpreter/frames.js";
export interface Unit {
  enter(frame: Frame): Step;
}
