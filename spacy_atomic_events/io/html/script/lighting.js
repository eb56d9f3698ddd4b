// Pointing at an event, or tabbing to it, lights up its words. Pointing at a word lights up its events.

const eventsOf = (element) => element.dataset.events.split(" ");
let litSection = null;

function lightUp(source) {
  for (const element of litSection?.querySelectorAll(".lit") ?? []) element.classList.remove("lit");
  litSection?.classList.remove("focused");
  litSection = source?.closest(".sentence");
  if (!litSection) return;
  const events = new Set(eventsOf(source));
  litSection.classList.add("focused");
  for (const element of litSection.querySelectorAll("[data-events]")) {
    if (eventsOf(element).some((event) => events.has(event))) element.classList.add("lit");
  }
}

export function startLighting() {
  for (const type of ["pointerover", "focusin"]) {
    document.addEventListener(type, ({ target }) => lightUp(target.closest("[data-events]")));
  }
  document.documentElement.addEventListener("mouseleave", () => lightUp(null));
}
