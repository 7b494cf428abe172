// A keyboard user must not be sent back to the top of the page because a button has gone or been disabled.

/** The focus goes instead to the nearest part that is still there, from where Tab leads on. */
export function keepFocusInPlace(root: HTMLElement): void {
  let path: HTMLElement[] = [];
  root.addEventListener("focusin", (event) => {
    path = event.composedPath().filter((part) => part instanceof HTMLElement);
  });
  new MutationObserver(() => {
    const [last, ...around] = path;
    const isLost = last && (!last.isConnected || last.matches(":disabled"));
    if (!isLost || (document.activeElement !== document.body && document.activeElement !== last)) return;
    const nearest = around.find((part) => part.isConnected && part !== root && root.contains(part));
    if (nearest && !nearest.hasAttribute("tabindex")) nearest.tabIndex = -1;
    nearest?.focus({ preventScroll: true });
  }).observe(root, { subtree: true, childList: true, attributeFilter: ["disabled"] });
}
