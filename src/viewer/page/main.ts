import { Connection } from "./connection.js";
import { forwardKeys } from "./keyboard.js";
import { Dock } from "./panels/dock.js";
import { EntityTree } from "./panels/entity-tree.js";
import { Inspector } from "./panels/inspector.js";
import { Toolbar } from "./panels/toolbar.js";
import { View } from "./view.js";

const connection: Connection = new Connection({
  onUpdate({ status, scene, tree, selected, selection, log, profile }, instances) {
    toolbar.show(status);
    entityTree.show(tree, selection, status);
    inspector.show(selected, selection, status);
    dock.show(log, profile);
    stage.show(scene, instances, selection, status);
  },
  onState: (state) => toolbar.showLink(state),
});
const toolbar = new Toolbar(connection);
const stage = new View(connection, (entity) => entityTree.select(entity));
const entityTree = new EntityTree(connection, () => stage.frameSelection());
const inspector = new Inspector(connection, () => stage.frameSelection());
const dock = new Dock(connection);

forwardKeys(connection);
connection.open();
