import { Connection } from "./connection.js";
import { forwardKeys } from "./keyboard.js";
import { Dock } from "./panels/dock.js";
import { EntityTree } from "./panels/entity-tree.js";
import { Inspector } from "./panels/inspector.js";
import { Toolbar } from "./panels/toolbar.js";
import { Stage } from "./scene/stage.js";

let run: number | undefined;

const connection: Connection = new Connection({
  onUpdate({ status, scene, tree, selection, log, profile }, instances) {
    // After a restart the same number may name another entity.
    if (run !== undefined && run !== status.run) connection.look({ selected: 0, expanded: [] });
    run = status.run;
    toolbar.show(status);
    entityTree.show(tree, selection, status);
    inspector.show(selection, status);
    dock.show(log, profile);
    stage.show(scene, instances, selection, status);
  },
  onState: (state) => toolbar.showLink(state),
});
const toolbar = new Toolbar(connection);
const stage = new Stage(connection, (entity) => entityTree.select(entity));
const entityTree = new EntityTree(connection, () => stage.frameSelection());
const inspector = new Inspector(connection, () => stage.frameSelection());
const dock = new Dock(connection);

forwardKeys(connection);
connection.open();
