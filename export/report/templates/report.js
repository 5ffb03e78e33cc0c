const { charts, period } = JSON.parse(document.getElementById("charts").textContent);
const [trainMenu, corridorMenu, routeMenu, stationMenu, tip, unfold] =
  ["train", "corridor", "route", "station", "tip", "unfold"].map((id) => document.getElementById(id));
const SHORTEST_PERIOD = 180;
const EMBEDDING = {
  mode: "vega",
  renderer: "svg",
  actions: false,
  defaultStyle: false,
  hover: false,
  tooltip: (_handler, event, _item, text) => showTip(event, text),
};

/** One chart on the page. It is built anew for each view, and zooming changes its signals `across` and `down`. */
class Figure {
  constructor(element) {
    this.element = element;
    this.drawing = element.querySelector(".drawing");
    this.chart = charts[element.id];
    this.isTimed = Boolean(element.querySelector("[data-tool=whole]"));
    this.axes = element.id === "platforms" ? ["across"] : ["across", "down"];
    for (const button of element.querySelectorAll("[data-tool]")) {
      button.addEventListener("click", () => this.use(button.dataset.tool));
    }
    this.drawing.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.drawing.addEventListener("pointerdown", (event) => this.drag(event));
  }

  /** As `Chart.filled` does in Python. The time that the reader has moved to is kept. */
  show(index) {
    const kept = this.isTimed && this.isMoved ? { across: this.signals.across } : {};
    this.values = { ...this.chart.values, ...this.chart.views[index].values };
    this.signals = { across: this.values.across, down: this.values.down, ...kept, picked: trainMenu.value };
    const values = { ...structuredClone(this.values), ...this.signals };
    const fill = (items, key) => items.map((item) => (item.name in values ? { ...item, [key]: values[item.name] } : item));
    const { spec } = this.chart;
    const filled = { ...spec, signals: fill(spec.signals, "value"), data: fill(spec.data, "values") };
    this.queue(async () => {
      this.view?.finalize();
      ({ view: this.view } = await vegaEmbed(this.drawing, filled, EMBEDDING));
      this.view.addEventListener("click", (_event, item) => this.wasDragged || pickAmong(trainsOf(item)));
    });
  }

  /** Changes are gathered and drawn together. */
  set(signals) {
    Object.assign(this.signals, signals);
    this.queue(() => {
      for (const [name, value] of Object.entries(this.signals)) this.view.signal(name, value);
      return this.view.runAsync();
    });
  }

  /** Vega takes no changes while it draws. */
  queue(work) {
    this.drawing.ariaBusy = "true";
    const drawn = Promise.resolve(this.drawn).then(work).catch(console.error);
    this.drawn = drawn;
    drawn.then(() => (this.drawing.ariaBusy = String(this.drawn !== drawn)));
  }

  /** Each range is scaled about a share of it, and shifted by a share. None leaves what there is to see. */
  move({ factor = 1, about = {}, shift = {}, axes = this.axes }) {
    const signals = {};
    for (const axis of axes) {
      const [low, high] = this.signals[axis];
      const isTime = this.isTimed && axis === "across";
      const [least, most] = isTime ? period : this.bounds(axis);
      const shortest = isTime ? SHORTEST_PERIOD : (most - least) / 2000;
      const span = Math.min(most - least, Math.max(shortest, (high - low) * factor));
      const start = low + (about[axis] ?? 0.5) * (high - low - span) + (shift[axis] ?? 0) * span;
      const first = Math.max(least, Math.min(most - span, start));
      signals[axis] = [first, first + span];
    }
    this.isMoved = true;
    this.set(signals);
  }

  bounds(axis) {
    const charted = this.element.id === "layout" ? 20 : 0;
    const [low, high] = this.values[axis];
    return [low - charted * (high - low), high + charted * (high - low)];
  }

  /** Where the pointer is, as shares of the two ranges. */
  shares(event) {
    const frame = this.drawing.querySelector(".frame path").getBoundingClientRect();
    const down = (event.clientY - frame.top) / frame.height;
    return { across: (event.clientX - frame.left) / frame.width, down: this.isTimed ? down : 1 - down };
  }

  wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    this.move({ factor: event.deltaY > 0 ? 1.25 : 0.8, about: this.shares(event) });
  }

  drag(start) {
    if (start.button !== 0) return;
    const stop = new AbortController();
    let last = this.shares(start);
    this.wasDragged = false;
    const follow = (event) => {
      this.wasDragged ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > 4;
      if (!this.wasDragged) return;
      const now = this.shares(event);
      this.move({ shift: { across: last.across - now.across, down: last.down - now.down } });
      last = now;
    };
    addEventListener("pointermove", follow, { signal: stop.signal });
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => stop.abort(), { signal: stop.signal });
  }

  use(tool) {
    const axes = this.isTimed ? ["across"] : this.axes;
    const tools = {
      in: () => this.move({ factor: 0.5, axes }),
      out: () => this.move({ factor: 2 }),
      earlier: () => this.move({ shift: { across: -0.7 }, axes }),
      later: () => this.move({ shift: { across: 0.7 }, axes }),
      whole: () => this.move({ factor: Infinity }),
      reset: () => {
        this.isMoved = false;
        this.set({ across: this.values.across, down: this.values.down });
      },
      svg: () => this.save("svg"),
      png: () => this.save("png"),
    };
    tools[tool]();
  }

  async save(format) {
    const link = document.createElement("a");
    link.download = `${this.element.id}.${format}`;
    link.href = await this.view.toImageURL(format, format === "png" ? 2 : 1);
    link.click();
  }
}

function showTip(event, text) {
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 24))}px`;
  tip.style.top = `${Math.max(0, Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8))}px`;
}

function trainsOf(item) {
  return item?.datum?.trains ?? [];
}

/** A mark may stand for several trains. Each click picks the next, and then none. */
function pickAmong(trains) {
  pick(trains[trains.indexOf(trainMenu.value) + 1] ?? "");
}

function pick(train) {
  // A train that the tables name may run outside the period of the charts.
  if (![...trainMenu.options].some((option) => option.value === train)) trainMenu.add(new Option(train, train));
  trainMenu.value = train;
  for (const row of document.querySelectorAll("[data-trains]")) {
    row.classList.toggle("lit", Boolean(train) && JSON.parse(row.dataset.trains).includes(train));
  }
  for (const sheet of document.querySelectorAll("details")) {
    sheet.classList.toggle("lit", Boolean(sheet.querySelector("tr.lit")));
  }
  for (const figure of Object.values(figures)) figure.set({ picked: train });
}

function showCorridor() {
  const diagram = figures["time-distance"];
  diagram.show(corridorMenu.value);
  const routes = diagram.values.routes.map((route, index) => new Option(route.label, index));
  routeMenu.replaceChildren(new Option("all tracks", "all"), new Option("no track", "none"), ...routes);
}

function showRoute() {
  const diagram = figures["time-distance"];
  const route = diagram.values.routes[routeMenu.value];
  const remark = [route && `Blocking times on the route ${route.label}.`, diagram.values.remark].filter(Boolean).join(" ");
  diagram.set({ route: route?.sections ?? null, stairways: routeMenu.value !== "none", remark });
}

function showStation() {
  for (const name of ["platforms", "layout"]) figures[name]?.show(stationMenu.value);
}

/** Moves the diagram to a time, on a corridor where the train is then. */
function showMoment({ time, of: train, section }) {
  const { views } = charts["time-distance"];
  const distance = ({ values }) => {
    if (section && !values.sections.some(({ place }) => place.startsWith(`${section},`))) return Infinity;
    const paths = values.paths.filter(({ trains }) => trains.includes(train));
    return Math.min(...paths.map(({ start, end }) => Math.max(0, start - time, time - end)));
  };
  const distances = views.map(distance);
  if (distances[corridorMenu.value] > Math.min(...distances)) {
    corridorMenu.value = distances.indexOf(Math.min(...distances));
    showCorridor();
  }
  const diagram = figures["time-distance"];
  diagram.set({ across: [time - 1800, Number(time) + 1800], down: diagram.values.down });
  diagram.move({});
  pick(train);
}

const sheets = [...document.querySelectorAll("details")];
const figures = Object.fromEntries([...document.querySelectorAll("figure")].map((each) => [each.id, new Figure(each)]));

trainMenu.addEventListener("change", () => pick(trainMenu.value));
corridorMenu?.addEventListener("change", showCorridor);
routeMenu?.addEventListener("change", showRoute);
stationMenu?.addEventListener("change", showStation);
unfold?.addEventListener("click", () => {
  const open = unfold.textContent === "Open all";
  for (const sheet of sheets) sheet.open = open;
  unfold.textContent = open ? "Close all" : "Open all";
});
document.addEventListener("click", ({ target: { dataset } }) => {
  if (dataset.train) pickAmong([dataset.train]);
  if (dataset.time && corridorMenu) showMoment(dataset);
});
document.addEventListener("keydown", ({ key }) => key === "Escape" && pick(""));
addEventListener("beforeprint", () => {
  const closed = sheets.filter((sheet) => !sheet.open);
  for (const sheet of closed) sheet.open = true;
  addEventListener("afterprint", () => closed.forEach((sheet) => (sheet.open = false)), { once: true });
});

if (corridorMenu) showCorridor();
if (stationMenu) showStation();
figures.map?.show(0);
