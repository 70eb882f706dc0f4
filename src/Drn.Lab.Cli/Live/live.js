"use strict";

// The server draws everything. This asks for what has changed, and keeps the chosen runs in the address.
const POLL_MILLISECONDS = 1000, NARROW_PIXELS = 560;
const byId = id => document.getElementById(id);
const choice = () => new URLSearchParams(location.hash.slice(1));
const shown = new Map();
let view = {}, timer, newestRequest = 0;

function say(text) {
  if (byId("connection").textContent !== text) byId("connection").textContent = text;
}

function show(sections) {
  const focused = document.activeElement?.id;
  for (const [id, html] of Object.entries(sections)) {
    if (shown.get(id) !== html) byId(id).innerHTML = html;
    shown.set(id, html);
  }
  if (focused && document.activeElement?.id !== focused) byId(focused)?.focus({ preventScroll: true });
}

async function refresh() {
  const request = ++newestRequest, query = choice();
  clearTimeout(timer);
  query.set("narrow", innerWidth < NARROW_PIXELS);
  query.set("seen", view.stamp ?? "");
  try {
    const response = document.hidden ? null : await fetch(`view?${query}`, { signal: AbortSignal.timeout(15000) });
    const answer = response?.ok ? await response.json() : await response?.text();
    if (request !== newestRequest) return;
    if (response?.ok) {
      view = answer;
      show(view.sections ?? {});
      byId("stop").hidden = !view.running;
      say("Connected");
    } else if (response) {
      say(answer);
    }
  } catch {
    if (request !== newestRequest) return;
    say("Not connected. Trying again…");
  }
  timer = setTimeout(refresh, POLL_MILLISECONDS);
}

byId("stop").addEventListener("click", async () => {
  const response = await fetch(`stop?run=${encodeURIComponent(view.run)}`, { method: "POST" }).catch(() => null);
  say(response?.ok ? "Stopping after this step…" : "The stop did not get through. Press Ctrl-C where the run was started.");
});

byId("theme").addEventListener("click", () => {
  const root = document.documentElement.dataset;
  const dark = root.theme ? root.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  localStorage.theme = root.theme = dark ? "light" : "dark";
});

byId("runs").addEventListener("change", () => {
  const query = choice();
  query.set("compare", [...byId("runs").querySelectorAll("input:checked")].map(box => box.value).join(","));
  location.hash = query;
});

byId("runs").addEventListener("click", event => {
  if (event.target.closest("a")) byId("summary").focus();
});

if (localStorage.theme) document.documentElement.dataset.theme = localStorage.theme;
if (location.search) history.replaceState(null, "", location.pathname + location.hash);
addEventListener("hashchange", refresh);
document.addEventListener("visibilitychange", refresh);
refresh();
