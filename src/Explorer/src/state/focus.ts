/**
 * A link often removes itself by showing something else, and the keyboard would then start again from the top of the page.
 * So when the element with the focus goes, the heading of the new view gets it, as soon as that has been loaded.
 */
export function keepFocus(root: HTMLElement): void {
  let last: Element | undefined;
  root.addEventListener("focusin", (event) => {
    last = event.target as Element;
  });
  new MutationObserver(() => {
    if (!last || last.isConnected || document.activeElement !== document.body) return;
    const heading = root.querySelector<HTMLElement>("main :is(h1, h2):not(dialog *)");
    heading?.setAttribute("tabindex", "-1");
    heading?.focus({ preventScroll: true });
  }).observe(root, { childList: true, subtree: true });
}
