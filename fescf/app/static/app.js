// The server makes every page and holds all state. This script sends entries and shows the answers.
const page = document.body.dataset;
const one = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const panel = one("#panel");
const NO_SERVER = "fescf does not answer, so nothing here is known to be current, and new entries " +
  "are not saved. Start fescf app again, and open the address that it prints.";

let queue = Promise.resolve();
let pending = 0; // requests that change the project, and are not yet answered
let changes = 0; // all such requests, by which a late answer is recognised
let isLeaving = false;
const unsaved = new Map(); // the fields whose entry was refused, with the reason

function warn(text) {
  one("#alert").textContent = text;
  one("#alert").hidden = !text;
}

function tellOnNextPage(notices) {
  if (notices.length) sessionStorage.notice = notices.join("\n");
}

async function ask(address, options) {
  const response = await fetch(address, options).catch(() => { throw new Error(NO_SERVER); });
  if (!response.ok) throw new Error(response.status === 403 ? NO_SERVER : await response.text());
  return response;
}

function go(address) {
  isLeaving = true;
  const target = new URL(address ?? location.href, location.href);
  if (target.pathname + target.search !== location.pathname + location.search) location.assign(target);
  else location.reload();
}

// Requests go one at a time, since each must carry the version that the one before it left.
function inTurn(request) {
  pending++;
  changes++;
  queue = queue
    .then(() => isLeaving || request())
    .catch((error) => warn(error.message))
    .finally(() => { if (--pending === 0 && !isLeaving) showFeedback(); });
}

async function act(action, entries) {
  const body = JSON.stringify({ ...entries, version: page.version });
  const answer = await (await ask(`do/${action}${page.query}`, { method: "POST", body })).json();
  Object.assign(page, { version: answer.version, state: answer.state });
  tellOnNextPage(answer.notices);
  return answer;
}

// ---- Fields ----

const waiting = new Set(); // fields whose newest text is not yet on its way
function save(field) {
  if (waiting.has(field)) return;
  waiting.add(field);
  panel.classList.add("waiting");
  one("#saved").textContent = "Saving";
  for (const group of all("details[data-key]").filter((each) => each.contains(field))) {
    const isUsed = [...group.querySelectorAll("input, select")].some((each) => each.value.trim());
    group.querySelector(".tag").hidden = !isUsed;
  }
  inTurn(async () => {
    waiting.delete(field);
    try {
      const answer = await act("edit", { key: field.id, text: field.value });
      unsaved.delete(field);
      if (answer.go) {
        history.replaceState(null, "", `#${field.id}`); // to return to this place
        go(answer.go);
      }
    } catch (error) {
      unsaved.set(field, error.message);
    }
    warn([...unsaved.values()][0] ?? "");
    one("#saved").textContent = unsaved.size ? "Not saved" : "Saved";
  });
}

function saveText(area) {
  inTurn(async () => {
    const text = area.value;
    await act("save", { file: area.dataset.kind, text });
    area.defaultValue = text;
    one("#saved").textContent = "Saved";
    // The results may now be outdated.
    const fresh = new DOMParser().parseFromString(await (await ask(location.href)).text(), "text/html");
    one("#downloads").replaceWith(fresh.querySelector("#downloads") ?? "");
  });
}

const hasTyping = () => unsaved.size || all("textarea").some((text) => text.value !== text.defaultValue);

function enter(key, text) {
  const field = document.getElementById(key);
  field.value = text;
  save(field);
}

let isAsking = false;
async function showFeedback() {
  if (!panel || isAsking || unsaved.size) return;
  const before = changes;
  isAsking = true;
  const answer = await ask(`feedback/${page.page}${page.query}`)
    .then((response) => response.json())
    .catch((error) => warn(error.message));
  isAsking = false;
  if (before !== changes) return pending || showFeedback();
  if (!answer) return;
  const hadFocus = panel.contains(document.activeElement);
  panel.innerHTML = answer.panel; // from a template that escapes all text
  panel.classList.remove("waiting");
  if (hadFocus) panel.querySelector("button, [tabindex]")?.focus();
  showMistakes(answer.mistakes);
  light(document.activeElement);
  showTable(document.activeElement);
}

function showMistakes(mistakes) {
  all(".mistake").forEach((note) => note.remove());
  all(".needed").forEach((field) => field.classList.remove("needed"));
  all("[aria-invalid]").forEach((field) => field.removeAttribute("aria-invalid"));
  for (const { key, text } of mistakes) {
    const place = key && document.getElementById(key);
    if (!place) continue;
    const note = Object.assign(document.createElement("p"), { className: "mistake", textContent: text });
    if (place.matches("details")) place.firstElementChild.after(note);
    else if (!place.value && /is (missing; add it|not filled in; give its value)$/.test(text)) {
      place.classList.add("needed"); // the panel lists it, and a blank is no fault yet
    } else {
      place.parentElement.append(note);
      place.setAttribute("aria-invalid", "true");
    }
  }
}

const partsOf = (drawing) => all(`${drawing} g[id$=':']`);
const shows = (part, element) => part.id.includes(`:${element?.closest?.(".field")?.dataset.key.split(".").at(-1)}:`);

function light(element) {
  partsOf(".drawing").forEach((part) => part.classList.toggle("lit", shows(part, element)));
  if (!one("#drawing")) return;
  // A recess or a bore of size 0 is not in the throw's drawing, so the other drawing explains it.
  const isIn = (drawing) => partsOf(drawing).some((part) => shows(part, document.activeElement));
  one("#drawing").hidden = !isIn("#drawing") && isIn("#symbols");
  one("#symbols").hidden = !one("#drawing").hidden;
}

// Bring the table into view that a field names, or whose reading it changes.
function showTable(element) {
  const key = element.closest?.(".field")?.dataset.key, table = element.closest?.("[id$=':reading']")?.parentElement.id;
  const cards = all("[data-table]");
  const card = cards.find((each) => each.dataset.name === key) ?? cards.find((each) => each.dataset.table === table);
  if (card) panel.scrollTop += card.getBoundingClientRect().top - panel.getBoundingClientRect().top - 12;
}

function reveal() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  for (let part = target; part; part = part.parentElement) if (part.matches("details")) part.open = true;
  target?.scrollIntoView({ block: target.matches("details") ? "start" : "center" });
  (target?.matches("details") ? target.firstElementChild : target)?.focus();
}

// ---- Uploads ----

function upload(files, key) {
  inTurn(async () => {
    // The TOML files come last, so that they can be given the names under which their tables are stored.
    const stored = [], names = new URLSearchParams(), isToml = (file) => /\.toml$/i.test(file.name);
    for (const file of files.sort((a, b) => isToml(a) - isToml(b))) {
      const address = `upload?name=${encodeURIComponent(file.name)}&${names}`;
      stored.push(await (await ask(address, { method: "POST", body: file })).json());
      names.append("old", file.name);
      names.append("new", stored.at(-1).name);
    }
    tellOnNextPage(stored.flatMap((each) => each.notices));
    const named = (kind) => stored.find((each) => each.kind === kind)?.name;
    const curve = document.getElementById("engine.pressure_curve");
    if (!key && curve && !curve.value && stored.every(({ kind }) => kind === "table")) key = curve.id;
    if (key) {
      document.getElementById(key).focus();
      return enter(key, stored[0].name);
    }
    if (named("cad") && !named("throw")) return go((await act("measure", { cad: named("cad") })).go);
    if (named("throw") || named("loads")) {
      const query = new URLSearchParams(page.query);
      for (const kind of ["throw", "loads"]) if (named(kind)) query.set(kind, named(kind));
      return go(`${named("throw") ? "geometry" : "loads"}?${query}`);
    }
    warn(`${stored[0].name} is in the project, but this did not put it to use. Name it in its field under Loads.`);
  });
}

function chooseFiles(key) {
  const chooser = Object.assign(document.createElement("input"), { type: "file", multiple: !key });
  chooser.onchange = () => upload([...chooser.files], key);
  chooser.click();
}

// ---- Watching the folder and the running task ----

async function watch() {
  const before = changes, wasIdle = !pending;
  let pause = 700; // ms
  try {
    const now = await (await ask(`state${page.query}`)).json();
    if (wasIdle && before === changes && !isLeaving) follow(now);
    if (now.step) pause = 0; // while a task runs, the server delays its answer
  } catch (error) {
    document.body.classList.add("unsure");
    warn(error.message);
  }
  setTimeout(watch, pause);
}

function follow(now) {
  const hasEnded = page.running && !now.step, hasChanged = now.state !== page.state;
  one("#progress").hidden = !now.step;
  one("#step").textContent = now.step ?? "";
  page.running = now.step ? "yes" : "";
  if (document.body.classList.contains("unsure") && !hasTyping()) return go();
  if (hasEnded && now.measured && page.page === "new") return go(now.measured);
  if (hasEnded && page.page === "compare") location.hash = `${now.ended}-report`;
  if (!hasChanged && !hasEnded) return;
  if (panel && now.version === page.version) {
    page.state = now.state;
    showFeedback();
  } else if (hasTyping()) {
    document.body.classList.add("unsure");
    warn("The project was changed outside this page. Copy what you have typed, and reload.");
  } else go();
}

// ---- Events ----

const keyOfFile = (element) => element.closest?.("[data-file]")?.dataset.key;
const listeners = {
  input: ({ target }) => target.closest(".field") && save(target),
  focusin({ target }) {
    light(target);
    showTable(target);
  },
  mouseover: ({ target }) => light(target.closest(".field") ?? document.activeElement),
  change({ target }) {
    if (target.matches("textarea")) saveText(target);
    if (!target.dataset.choose) return;
    const query = new URLSearchParams(page.query);
    query.set(target.dataset.choose, target.value);
    inTurn(() => go(`${page.page}?${query}`));
  },
  click(event) {
    const target = event.target.closest("button, a");
    if (target?.matches("[data-upload]")) chooseFiles(keyOfFile(target));
    else if (target?.matches("[data-set]")) {
      enter(target.dataset.set, target.value);
      if (target.dataset.hide) document.getElementById(target.dataset.hide).hidden = true;
    } else if (target?.matches("[data-reload]")) {
      location.hash = target.closest("details").id;
      inTurn(() => go());
    } else if (target?.matches("header a") && pending) {
      event.preventDefault();
      inTurn(() => go(target.href));
    }
  },
  submit(event) {
    event.preventDefault();
    const form = event.target, entries = Object.fromEntries(new FormData(form, event.submitter));
    if (form.dataset.ask && !confirm(form.dataset.ask)) return;
    inTurn(async () => {
      if (unsaved.size && form.dataset.action === "run") throw new Error([...unsaved.values()][0]);
      const answer = await act(form.dataset.action, entries), group = form.closest("#fields details");
      if (group) history.replaceState(null, "", `#${group.id}`); // to return to this place
      go(answer.go);
    });
  },
  keydown: ({ key }) => key === "Escape" && one("nav [aria-current]")?.focus(),
  dragover(event) {
    event.preventDefault();
    document.body.classList.add("dragging");
  },
  dragleave: () => document.body.classList.remove("dragging"),
  drop(event) {
    document.body.classList.remove("dragging");
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    upload([...event.dataTransfer.files], keyOfFile(event.target));
  },
};
for (const [name, listener] of Object.entries(listeners)) document.addEventListener(name, listener);
addEventListener("hashchange", reveal);
addEventListener("pageshow", (event) => event.persisted && location.reload());
addEventListener("beforeunload", (event) => (pending || hasTyping()) && !isLeaving && event.preventDefault());

Object.assign(one("#notice"), { textContent: sessionStorage.notice ?? "", hidden: !sessionStorage.notice });
delete sessionStorage.notice;
one("[autofocus]")?.select();
reveal();
showFeedback();
watch();
for (const place of all("[data-fill]")) {
  ask(place.dataset.fill)
    .then(async (response) => { place.innerHTML = await response.text(); })
    .catch((error) => { place.textContent = error.message; });
}
