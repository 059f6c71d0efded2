// The floor editor. Each feature is a module whose `install(editor)` adds its tools, its edits,
// what it draws and its forms; `Editor` lists what it may use.

import * as desks from "./desks/index.js";
import * as doubts from "./doubts.js";
import { Editor } from "./editor.js";
import * as floors from "./floors.js";
import * as overview from "./overview.js";
import * as panel from "./panel.js";
import * as mending from "./tools/mending.js";
import * as numbering from "./tools/numbering.js";
import * as pens from "./tools/pens.js";
import * as picture from "./tools/picture.js";
import * as rooms from "./tools/rooms.js";
import * as scale from "./tools/scale.js";
import * as select from "./tools/select.js";
import * as ways from "./tools/ways.js";

const FEATURES = [select, rooms, mending, numbering, ways, picture, scale, pens, panel, desks, floors, overview, doubts];

const editor = new Editor();
for (const feature of FEATURES) feature.install(editor);
editor.start();
