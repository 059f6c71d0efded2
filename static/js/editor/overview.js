// What is said beside the map: the report, the rooms that are cut off, and an office's route.

import { byId, element, on } from "./page.js";
import { fetchRoute } from "./server.js";

export function install(editor) {
  const { plan } = editor;
  const showRoute = routeShower(editor);
  plan.addEventListener("change", () => {
    byId("overview").hidden = plan.hasSelection;
    listRooms(plan);
    countCutOff(plan);
    listSentences("warnings", plan.saved.warnings.filter((text) => !plan.saved.doubts.some((d) => d.text === text)));
    listSentences("guesses", plan.saved.guesses);
    showRoute().catch((error) => editor.report(error));
  });
  on("find", "change", ({ target }) => {
    const space = plan.shown.spaces.find(({ key }) => key === target.value);
    editor.goTo(space, space.centre);
  });
}

function listSentences(id, sentences) {
  byId(id).hidden = !sentences.length;
  byId(id).querySelector("ul").replaceChildren(...sentences.map((textContent) => element("li", { textContent })));
}

function listRooms(plan) {
  const rooms = plan.onFloor("spaces").toSorted((a, b) => a.room.localeCompare(b.room, undefined, { numeric: true }));
  byId("find").replaceChildren(byId("find").options[0], ...rooms.map((s) => new Option(`${s.room} ${s.name}`, s.key)));
  byId("find").value = "";
}

function countCutOff(plan) {
  const count = plan.shown.spaces.filter((space) => space.unreachable).length;
  byId("cut-off").hidden = !count;
  byId("cut-off").querySelector(".badge").textContent = count;
}

function routeShower({ plan, view }) {
  let shown = null;
  return async () => {
    const [space, ...others] = plan.selected("spaces");
    const office = space?.kind === "office" && !others.length ? plan.saved.spaces[space.key.split("spaces ")[1]] : null;
    if (!shown || shown.office !== office) shown = { office, route: office && fetchRoute(office) };
    const asked = shown;
    const route = await asked.route;
    if (asked !== shown) return;
    view.showRoute(route?.lines[plan.floor]);
    byId("route").textContent = route?.words ?? "";
  };
}
