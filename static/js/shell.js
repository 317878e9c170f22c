// What every page has: the theme switch and the menus. It is a classic script in
// the head, so that the chosen theme is set before the first paint.
{
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  const announce = () => dispatchEvent(new Event("themechange"));
  root.style.colorScheme = localStorage.getItem("theme") ?? "";
  system.addEventListener("change", announce);
  addEventListener("click", (event) => {
    if (!(event.target instanceof Element)) return;
    for (const menu of document.querySelectorAll("details.menu[open]")) {
      if (!menu.contains(event.target) || event.target.closest("a, button")) menu.removeAttribute("open");
    }
    if (event.target.id !== "theme") return;
    const isDark = root.style.colorScheme ? root.style.colorScheme === "dark" : system.matches;
    root.style.colorScheme = isDark ? "light" : "dark";
    localStorage.setItem("theme", root.style.colorScheme);
    announce();
  });
  // A menu hangs from its button's right edge, which is too far left once a header has wrapped.
  const keepOnScreen = (/** @type {Event} */ { target }) => {
    const list = target instanceof Element && target.querySelector(":scope.menu[open] > div");
    if (!(list instanceof HTMLElement)) return;
    const margin = 8;
    list.style.translate = "";
    list.style.translate = `${Math.max(0, margin - list.getBoundingClientRect().left)}px`;
  };
  addEventListener("toggle", keepOnScreen, { capture: true });
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") document.querySelector("details.menu[open]")?.removeAttribute("open");
  });
}
