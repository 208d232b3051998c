// Keeps the status page current, and says so when it cannot.
const interval = 2000;

async function refresh() {
  try {
    const reply = await fetch(location.href, { signal: AbortSignal.timeout(5 * interval) });
    const page = new DOMParser().parseFromString(await reply.text(), "text/html");
    const scrolled = [...document.querySelectorAll(".scroll")].map((part) => part.scrollLeft);
    document.querySelector("main").replaceChildren(...page.querySelector("main").childNodes);
    document.querySelectorAll(".scroll").forEach((part, i) => (part.scrollLeft = scrolled[i] ?? 0));
    document.title = page.title;
  } catch {
    document.querySelector("#stale").hidden = false;
    document.title = "no answer: TaskQuant bench";
  }
}

async function tick() {
  // Someone who is copying text or is on a link with the keyboard keeps their place.
  const busy = !getSelection().isCollapsed || document.querySelector("a:focus-visible");
  if (!document.hidden && !busy) await refresh();
  setTimeout(tick, interval);
}

setTimeout(tick, interval);
