// The form. The draft lives in the browser, and is stored at every keystroke.
(() => {
  "use strict";
  const one = (selector, within = document) => within.querySelector(selector);
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const PAUSE_MS = 250;
  const blank = () => ({ method: "taborek", units: "SI", document: {}, report: { paper: "A4" }, inputs: {}, overrides: [], checks: [], assumptions: [], revisions: [] });
  const opening = JSON.parse(document.body.dataset.opening);
  // A page started with another case must not show the draft of the last one.
  const storeKey = `calcreport ${JSON.stringify(opening?.draft ?? null)}`;
  let draft = blank(), earlier = null, shownBefore = null, latest = 0, timer;

  // The form keeps overrides as rows, so that one with no key yet is not lost.
  const fromServer = (sent) => ({ ...sent, opened: structuredClone(sent.inputs), overrides: Object.entries(sent.overrides).map(([key, rest]) => ({ key, ...rest })) });
  const forServer = () => JSON.stringify({ ...draft, overrides: Object.fromEntries(draft.overrides.map(({ key, ...rest }) => [key || "(no key)", rest])) });

  function store() {
    const text = JSON.stringify({ draft, earlier });
    try {
      // The tab's own copy comes first on a reload. The other survives closing the tab.
      sessionStorage.setItem(storeKey, text);
      localStorage.setItem(storeKey, text);
    } catch {
      notify(["This browser stores nothing, so a reload would lose the form. Download the case."]);
    }
  }

  function stored() {
    try {
      return JSON.parse(sessionStorage.getItem(storeKey) ?? localStorage.getItem(storeKey));
    } catch {
      return null;
    }
  }

  const notify = (lines) => (one("#notices").textContent = lines.join("\n"));
  const described = (fault) => [fault.place === "The form" ? "" : fault.place, fault.key, fault.cause].filter(Boolean).join(": ");
  const setValue = (control, value) => (control.type === "checkbox" ? (control.checked = !!value) : (control.value = value ?? ""));
  const valueOf = (control) => (control.type === "checkbox" ? control.checked : control.value);

  // A refusal comes back as a list of faults, and so does a server that has stopped.
  async function ask(address, body, type = "application/json") {
    try {
      const response = await fetch(address, body === undefined ? {} : { method: "POST", body, headers: { "Content-Type": type } });
      return response.headers.get("Content-Type").includes("json") ? await response.json() : { response };
    } catch {
      return { faults: [{ cause: "calcreport is not answering. Start it again; what you typed is kept." }] };
    }
  }

  async function showForm() {
    for (const name of ["method", "units"]) one(`#${name}`).value = draft[name];
    one("#paper").value = draft.report.paper;
    one("#checklist").checked = !!draft.report.checklist;
    one("[data-do=undo]").hidden = !earlier;
    all("[data-document]").forEach((each) => setValue(each, draft.document[each.dataset.document]));
    all("[data-part]").forEach(showRows);
    const method = draft.method, answer = await ask(`/form/${encodeURIComponent(method)}`);
    if (answer.faults) return notify(answer.faults.map(described));
    const html = await answer.response.text();
    if (method !== draft.method) return;
    one("#fields").innerHTML = html;
    for (const each of all("[data-input]")) {
      setValue(each, draft.inputs[each.dataset.input]?.[each.dataset.field]);
      if (each.value) each.closest("details").open = true;
    }
    showKept();
    shownBefore = null;
    await work();
  }

  const keptKeys = () => Object.keys(draft.inputs).filter((key) => draft.inputs[key].value && !document.getElementById(`input-${key}`));

  function showKept() {
    const keys = keptKeys(), place = one("#kept");
    place.textContent = keys.length ? `Also in the case, but not in this method’s form: ${keys.join(", ")}. ` : "";
    if (keys.length) place.append(Object.assign(document.createElement("button"), { type: "button", textContent: "Remove them" }));
    one("button", place)?.setAttribute("data-do", "forget");
  }

  function showRows(part) {
    const rows = draft[part.dataset.part].map((row) => {
      const line = one("template", part).content.firstElementChild.cloneNode(true);
      all("[data-field]", line).forEach((each) => setValue(each, row[each.dataset.field]));
      return line;
    });
    one(".rows", part).replaceChildren(...rows);
    part.open ||= rows.length > 0;
  }

  async function work() {
    const turn = ++latest, answer = await ask("/work", forServer());
    if (turn !== latest) return;
    all(".field .fault, [data-part] > .fault").forEach((each) => Object.assign(each, { textContent: "", className: "fault" }));
    all("[aria-invalid]").forEach((each) => each.removeAttribute("aria-invalid"));
    one("#report").classList.toggle("stale", !!answer.faults);
    one("#report").inert = !!answer.faults;
    const isEmpty = !Object.values(draft.inputs).some((each) => each.value);
    if (answer.faults && isEmpty) one("#outcome").textContent = "Fill in the form, choose a sample, or open a case.";
    else if (answer.faults) showFaults(answer.faults);
    else showReport(answer);
  }

  function showFaults(faults) {
    const elsewhere = [];
    for (const fault of faults) {
      const isOverride = draft.overrides.some((each) => (each.key || "(no key)") === fault.key);
      const part = fault.key === "check" ? "checks" : isOverride ? "overrides" : "";
      const place = part ? one(`[data-part=${part}] > .fault`) : document.getElementById(`fault-${fault.key}`);
      if (!place) elsewhere.push(described(fault));
      else {
        place.textContent += `${place.textContent ? "\n" : ""}${fault.key} ${fault.cause}`;
        place.closest("details").open = true;
        if (!part) one("input, textarea", place.parentElement).setAttribute("aria-invalid", true);
      }
    }
    const count = `${faults.length} ${faults.length > 1 ? "faults" : "fault"} in the case.`;
    const stale = one("#report").firstChild ? "The results below are OUT OF DATE." : "";
    one("#outcome").replaceChildren(element("span", `${count} ${stale}`, "flag"), ...elsewhere.map((each) => element("span", each, "fault")));
  }

  const element = (tag, textContent, className = "") => Object.assign(document.createElement(tag), { textContent, className });

  function showReport({ report, shown, headline, failed, warnings }) {
    // The server escapes all that a user types, and the page's policy lets no inline script run.
    one("#report").innerHTML = report;
    const hasChanged = (key) => !!shownBefore && shownBefore[key] !== shown[key];
    all("#report [data-keys]").forEach((each) => each.classList.toggle("changed", each.dataset.keys.split(" ").some(hasChanged)));
    const cells = headline.map(([key, description, value]) => {
      const cell = element("span", description, hasChanged(key) ? "changed" : "");
      cell.append(Object.assign(document.createElement("b"), { innerHTML: value }));
      return cell;
    });
    const serious = warnings.filter((each) => each.severity === "serious").length;
    const flags = [[failed, "Failed checks"], [serious, "Serious warnings"]].filter(([count]) => count);
    one("#outcome").replaceChildren(...cells, ...flags.map(([count, name]) => element("span", `${name}: ${count}`, "flag")));
    for (const warning of warnings.filter((each) => each.severity !== "advice")) {
      const place = document.getElementById(`fault-${warning.key}`);
      if (place) Object.assign(place, { textContent: `${place.textContent} ${warning.message}`.trim(), className: "fault doubt" });
    }
    shownBefore = shown;
    document.dispatchEvent(new Event("report"));
  }

  function edited() {
    store();
    latest++;
    clearTimeout(timer);
    timer = setTimeout(work, PAUSE_MS);
  }

  function open(answer) {
    if (answer.faults) return notify(answer.faults.map(described));
    [earlier, draft] = [draft, fromServer(answer.draft)];
    notify(answer.notices);
    store();
    showForm();
  }

  // The source that a case came with speaks only for the value that it came with.
  function setInput(key, field, control) {
    const entry = (draft.inputs[key] ??= {}), was = draft.opened?.[key];
    entry[field] = control.value;
    if (field !== "value" || !was?.source) return;
    const changed = `Changed from ${was.value}`;
    if (![was.source, changed].includes(entry.source)) return;
    entry.source = entry.value === was.value ? was.source : changed;
    one("[data-field=source]", control.parentElement).value = entry.source;
  }

  const rowOf = (control) => [...control.closest(".rows").children].indexOf(control.closest(".line"));

  one("#editor").addEventListener("input", ({ target }) => {
    const { input, field, document: name } = target.dataset, part = target.closest("[data-part]")?.dataset.part;
    if (input) setInput(input, field, target);
    else if (name) draft.document[name] = target.value;
    else if (part) draft[part][rowOf(target)][field] = valueOf(target);
    else if (target.id === "units") [draft.units, shownBefore] = [target.value, null];
    else if (target.id === "paper" || target.id === "checklist") draft.report[target.id] = valueOf(target);
    else return;
    edited();
  });
  one("#fields").addEventListener("submit", (event) => event.preventDefault());
  one("#method").addEventListener("change", ({ target }) => {
    draft.method = target.value;
    store();
    showForm();
  });
  one("#sample").addEventListener("change", async ({ target }) => {
    if (target.value) open(await ask(`/sample/${encodeURIComponent(target.value)}`));
    target.value = "";
  });
  one("#upload").addEventListener("change", async ({ target }) => {
    const [file] = target.files;
    if (file) open(await ask(`/upload?name=${encodeURIComponent(file.name)}`, file, "application/octet-stream"));
    target.value = "";
  });

  const actions = {
    add(button, part) {
      draft[part.dataset.part].push({});
      showRows(part);
      one(".line:last-child input", part).focus();
    },
    remove(button, part) {
      draft[part.dataset.part].splice(rowOf(button), 1);
      showRows(part);
      edited();
    },
    forget() {
      keptKeys().forEach((key) => delete draft.inputs[key]);
      showKept();
      edited();
    },
    undo() {
      [draft, earlier] = [earlier, draft];
      notify([]);
      store();
      showForm();
    },
    async download(button) {
      const ending = button.dataset.ending;
      button.disabled = true;
      notify([ending === "pdf" ? "Making the PDF…" : ""]);
      const answer = await ask(`/download/${ending}`, forServer());
      button.disabled = false;
      notify(answer.faults ? ["Nothing was downloaded.", ...answer.faults.slice(0, 3).map(described)] : []);
      if (answer.faults) return;
      const name = (draft.document.number || "").replace(/[^\w-]+/g, "-") || "case";
      const href = URL.createObjectURL(await answer.response.blob());
      Object.assign(document.createElement("a"), { href, download: `${name}.${ending}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
  };
  one("#editor").addEventListener("click", ({ target }) => actions[target.dataset.do]?.(target, target.closest("[data-part]")));

  const kept = stored();
  if (kept) ({ draft, earlier } = kept);
  else if (opening) draft = fromServer(opening.draft);
  notify(opening?.notices ?? []);
  showForm();
})();
