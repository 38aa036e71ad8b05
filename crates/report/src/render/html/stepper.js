// Adds previous, next, a slider and "show all" to the trace that holds this script.
(() => {
  const listing = document.currentScript?.parentNode;
  if (!(listing instanceof HTMLElement)) return;
  listing.querySelector(".petitpas-controls")?.remove();
  const rows = Array.from(listing.querySelectorAll(".petitpas-row")).filter(
    (row) => row instanceof HTMLElement,
  );
  /** @type {Record<"previous" | "next" | "all" | "slider" | "position", string>} */
  const words = JSON.parse(listing.dataset["words"] ?? "{}");
  const last = rows.length - 1;
  const rowsInView = 8;
  let current = -1;

  const controls = document.createElement("div");
  controls.className = "petitpas-controls";
  controls.style.cssText =
    "display:flex;gap:.5em;align-items:center;margin:.3em 0 .5em;font:12px system-ui,sans-serif";

  /**
   * @param {string} label
   * @param {() => void} action
   */
  const button = (label, action) => {
    const element = document.createElement("button");
    element.type = "button";
    element.textContent = label;
    element.style.cssText =
      "font:inherit;color:inherit;background:rgba(128,128,128,.12);cursor:pointer;" +
      "border:1px solid rgba(128,128,128,.5);border-radius:4px;padding:.15em .7em";
    element.addEventListener("click", action);
    return element;
  };

  const slider = document.createElement("input");
  slider.type = "range";
  slider.max = String(last);
  slider.setAttribute("aria-label", words.slider);
  const position = document.createElement("span");
  position.setAttribute("aria-live", "polite");

  /** @param {number} index */
  const numberOf = (index) =>
    rows[index]?.querySelector(".petitpas-number")?.textContent ?? "";

  /** @param {number} index The row to end at, or -1 for all of them. */
  const show = (index) => {
    current = index;
    rows.forEach((row, at) => {
      const hidden = index >= 0 && (at > index || at <= index - rowsInView);
      row.style.display = hidden ? "none" : "";
      row.style.opacity = index >= 0 && at < index - 1 ? "0.55" : "";
    });
    slider.value = String(index < 0 ? last : index);
    const place = words.position
      .replace("{number}", numberOf(index))
      .replace("{last}", numberOf(last));
    position.textContent = index < 0 ? "" : place;
  };
  const previous = () => show(Math.max((current < 0 ? last : current) - 1, 0));
  const next = () => show(Math.min(current + 1, last));

  slider.addEventListener("input", () => show(Number(slider.value)));
  listing.tabIndex = 0;
  listing.style.outline = "none";
  listing.setAttribute("data-lm-suppress-shortcuts", "true");
  listing.addEventListener("keydown", (event) => {
    const action = new Map([
      ["ArrowLeft", previous],
      ["ArrowUp", previous],
      ["ArrowRight", next],
      ["ArrowDown", next],
      ["Home", () => show(0)],
      ["End", () => show(last)],
    ]).get(event.key);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  });

  controls.append(
    button(words.previous, previous),
    button(words.next, next),
    slider,
    button(words.all, () => show(-1)),
    position,
  );
  listing.prepend(controls);
  show(-1);
})();
