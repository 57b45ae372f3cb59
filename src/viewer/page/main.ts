import { Connection } from "./connection.js";
import { Dock } from "./panels/dock.js";
import { EntityTree } from "./panels/entity-tree.js";
import { Inspector } from "./panels/inspector.js";
import { Timeline } from "./panels/timeline.js";
import { Toolbar } from "./panels/toolbar.js";
import { View } from "./view.js";

const connection: Connection = new Connection({
  onUpdate({ status, scene, tree, selected, selection, log, profile, tuning }, instances) {
    toolbar.show(status);
    timeline.show(status.timeline);
    dock.show(log, profile);
    // The ticks on the way are neither seen nor heard.
    if (status.timeline.progress !== undefined) return;
    entityTree.show(tree, selection, status);
    inspector.show(selected, selection, status);
    dock.showTuning(tuning);
    view.show(scene, instances, selection, status);
  },
  onState: (state) => toolbar.showLink(state),
});
const toolbar = new Toolbar(connection);
const timeline = new Timeline(connection);
const view = new View(connection, (entity) => entityTree.select(entity));
const entityTree = new EntityTree(connection, () => view.frameSelection());
const inspector = new Inspector(connection, () => view.frameSelection());
const dock = new Dock(connection);

connection.open();
