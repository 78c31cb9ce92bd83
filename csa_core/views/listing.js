// A scrolling list for widgets/listing.py. It is one stop for the keyboard, however long it is.
// Users' text reaches the page only through textContent, never as HTML.

const CHUNK = 100, FILTER_ABOVE = 12;

const part = (tag, className, textContent = "") => Object.assign(document.createElement(tag), { className, textContent });

// `send` takes "chosen" and a row's id, or "removed" and the ids of rows.
function renderListing(host, data, send) {
  const list = (host.listing ??= createListing(host));
  const text = JSON.stringify(data.rows), isNew = text !== list.text;
  const isOther = data.rows[0]?.[0] !== list.data?.rows[0]?.[0];
  const movesOn = data.chosen !== list.data?.chosen || data.current !== list.data?.current;
  const followed = data.chosen !== null && data.chosen !== list.data?.chosen ? data.chosen : data.current;
  const isFirst = !list.data;
  Object.assign(list, { data, send, text });
  list.box.ariaLabel = data.label;
  list.filter.hidden = !data.removable || (data.rows.length <= FILTER_ABOVE && !list.filter.value);
  list.filter.ariaLabel = `Filter: ${data.label}`;
  if (data.removable) list.box.setAttribute("aria-description", "Delete takes a row out");
  if (isNew) {
    list.removed = list.removed.filter((id) => data.rows.some(([other]) => other === id));
    if (isOther && !data.removable) list.box.scrollTop = 0;
    fill(list);
  }
  if (movesOn && (!isFirst || data.chosen !== null)) moveTo(list, list.rows.findIndex(([id]) => id === followed));
  markChosen(list, data.chosen);
}

function createListing(host) {
  const box = Object.assign(part("div", "listing-rows"), { role: "listbox", tabIndex: 0 });
  const filter = Object.assign(part("input", "listing-filter"), { type: "search", placeholder: "Filter this list" });
  const list = { box, filter, removed: [], active: 0, name: `listing-${Math.random().toString(36).slice(2)}` };
  host.append(filter, box);
  filter.oninput = () => fill(list);
  box.onscroll = () => box.scrollTop + 2 * box.clientHeight > box.scrollHeight && extend(list, box.children.length + CHUNK);
  box.onfocus = () => box.matches(":focus-visible") && moveTo(list, list.active);
  box.onclick = ({ target }) => {
    const place = [...box.children].indexOf(target.closest(".listing-row"));
    if (place < 0) return;
    moveTo(list, place);
    (target.matches(".listing-remove") ? removeActive : chooseActive)(list);
  };
  box.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity }[event.key];
    if (!list.rows.length) return;
    if (step) moveTo(list, Math.max(0, Math.min(list.active + step, list.rows.length - 1)));
    else if (event.key === "Enter" || event.key === " ") chooseActive(list);
    else if (event.key === "Delete" || event.key === "Backspace") removeActive(list);
    else return;
    event.preventDefault();
  };
  return list;
}

function fill(list) {
  const { box, data, removed } = list, { scrollTop } = box, count = box.children.length;
  const wanted = list.filter.value.trim().toLowerCase();
  list.rows = data.rows.filter(([id, name]) => !removed.includes(id) && name.toLowerCase().includes(wanted));
  box.replaceChildren();
  extend(list, Math.max(count, CHUNK));
  box.scrollTop = scrollTop;
  setActive(list, Math.max(0, Math.min(list.active, list.rows.length - 1)));
}

// Rows are made only as far as the list has been scrolled.
function extend({ box, rows, data, name: prefix }, count) {
  for (const [id, name, lead, note, bar, isPale] of rows.slice(box.children.length, count)) {
    const row = Object.assign(part("div", `listing-row${isPale ? " listing-pale" : ""}`), { role: "option", title: name });
    Object.assign(row, { id: `${prefix}-${id}`, ariaSelected: String(id === data.chosen) });
    row.style.setProperty("--bar", `${100 * Math.abs(bar)}%`);
    row.classList.toggle("listing-negative", bar < 0);
    if (lead) row.append(part("span", "listing-lead", lead));
    row.append(part("span", "listing-name", name), part("span", "listing-note", note));
    if (data.removable) row.append(Object.assign(part("span", "listing-remove", "×"), { ariaHidden: "true", title: "Take out" }));
    box.append(row);
  }
}

function setActive(list, place) {
  list.box.querySelector(".listing-active")?.classList.remove("listing-active");
  const row = list.box.children[(list.active = place)];
  row?.classList.add("listing-active");
  list.box.setAttribute("aria-activedescendant", row?.id ?? "");
  return row;
}

// Scrolls the list alone, where scrollIntoView would move the page too.
function moveTo(list, place) {
  if (place < 0) return;
  extend(list, place + CHUNK);
  const { box } = list, row = setActive(list, place);
  if (row) box.scrollTop = Math.min(row.offsetTop, Math.max(box.scrollTop, row.offsetTop + row.offsetHeight - box.clientHeight));
}

function markChosen({ box, rows }, id) {
  [...box.children].forEach((row, place) => (row.ariaSelected = String(rows[place][0] === id)));
}

function chooseActive(list) {
  if (list.data.removable) return;
  const [id] = list.rows[list.active];
  markChosen(list, id);
  list.send("chosen", id);
}

// A click sent while the one before is under way replaces it, so each repeats those not yet done.
function removeActive(list) {
  if (!list.data.removable) return;
  list.removed.push(list.rows[list.active][0]);
  fill(list);
  list.send("removed", [...list.removed]);
}
