// Mends five habits of Streamlit and Plotly on every page.

// Streamlit makes each change of the address a step in the history. The settings outlast a step
// back, so Back would seem dead once for each of them; this way it leads to the page before.
history.pushState = (state, title, url) => {
  const isSamePage = new URL(url, location.href).pathname === location.pathname;
  History.prototype[isSamePage ? "replaceState" : "pushState"].call(history, state, title, url);
};

// Plotly takes a finger that starts on a chart for a zoom, and the page could not be scrolled.
// So it gets the finger only once the chart's own Zoom or Pan has been pressed.
addEventListener("touchstart", (event) => {
  const chart = event.target.closest(".js-plotly-plot");
  if (event.target.closest("[data-attr=dragmode]")) chart.takesTouch = true;
  else if (event.target.closest(".draglayer") && !chart.takesTouch) event.stopPropagation();
}, true);

// A chart's camera would save it as the screen shows it, in any theme and at any size.
addEventListener("click", (event) => {
  const button = event.target.closest(".modebar-btn"), chart = button?.closest(".js-plotly-plot");
  if (!chart || button !== chart.querySelector(".modebar-btn")) return;
  event.stopPropagation();
  const { format, filename } = chart._context.toImageButtonOptions;
  saveForPrint(chart, format, filename);
}, true);

// A button that replaces the whole page would leave the reader at the foot of the new one.
addEventListener("click", ({ target }) => {
  if (!target.closest(".st-key-turn-page button")) return;
  const main = target.closest("[data-testid=stMain]");
  Object.assign(main.querySelector("h1"), { tabIndex: -1 }).focus();
  main.scrollTo(0, 0);
});

// Streamlit redraws a control that has moved, and the keyboard's focus falls to the top of the
// page. So it goes to the control's successor, or else to the nearest result or button.
let focused = null;
addEventListener("pointerdown", () => (focused = null), true);
addEventListener("focusin", (event) => {
  const { target } = event, path = event.composedPath();
  const end = path.findIndex((one) => one.dataset?.testid === "stMain");
  const label = target === focused?.standIn ? focused.label : target.textContent;
  focused = end < 0 || !target.matches(":focus-visible") ? null : { target, label, ancestors: path.slice(1, end + 1) };
});
new MutationObserver(() => {
  if (!focused || (focused.target.isConnected && !focused.target.disabled)) return;
  if (![document.body, focused.target].includes(document.activeElement)) return;
  const candidates = focused.ancestors.filter((one) => one.isConnected)
    .flatMap((one) => [...one.querySelectorAll("button:enabled, a[href], summary, p[role=status]")])
    .filter((one) => one.offsetParent && !one.closest("[data-stale=true]"));
  const next = candidates.find((one) => one.textContent === focused.label) ?? candidates[0];
  if (next?.role === "status") next.tabIndex = -1;
  (focused.standIn = next)?.focus({ preventScroll: true });
}).observe(document.body, { subtree: true, childList: true, attributeFilter: ["disabled", "data-stale"] });
