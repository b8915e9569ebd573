// The arrow keys, and a clicker's Page Up and Page Down, press the buttons that step through the lesson.
if (!window.tsbootKeys) {
  window.tsbootKeys = true;
  const WAYS = { ArrowRight: "next", ArrowDown: "next", PageDown: "next", ArrowLeft: "back", ArrowUp: "back", PageUp: "back" };
  const TYPING = "textarea, select, [role=combobox], [role=listbox], input:not([type=range], [type=radio], [type=checkbox])";
  const SLIDER = "[role=slider], input[type=range]";
  const CHOICE = "input[type=radio], [role=radio], [role=tab]";

  // Someone who reached a control by Tab needs the arrows for it. Someone who clicked on it does not.
  let pointing = false;
  document.addEventListener("pointerdown", () => (pointing = true), true);

  const needsKey = (target, key) => {
    if (target.closest(TYPING)) return true;
    if (key.startsWith("Page")) return false;
    const presenting = document.querySelector(".st-key-live-presenter");
    if (key === "ArrowUp" || key === "ArrowDown") {
      if (!presenting) return true; // they scroll
    }
    if (target.closest(SLIDER)) return !(pointing && presenting);
    return !pointing && target.closest(CHOICE);
  };

  const step = (event) => {
    if (event.key === "Tab") pointing = false;
    const button = document.querySelector(`[class*="st-key-step-${WAYS[event.key]}"] button`);
    if (!button || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (needsKey(event.target, event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) button.click();
  };
  document.addEventListener("keydown", step, true);
}
