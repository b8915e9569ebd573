// A click straight after typing would fetch the report without what was typed. It waits for the page instead.
if (!window.reportDownloadWaits) {
  window.reportDownloadWaits = true;
  let waiting;
  document.addEventListener("click", (event) => {
    const button = [".st-key-report-download button", ".st-key-report-download-slides button"].find((one) =>
      event.target.closest?.(one),
    );
    if (!event.isTrusted || !button) return;
    event.stopPropagation();
    clearInterval(waiting);
    let calm = 0;
    waiting = setInterval(() => {
      const state = document.querySelector("[data-test-script-state]")?.dataset.testScriptState;
      calm = !state || state === "notRunning" ? calm + 1 : 0;
      if (calm !== 3) return;
      clearInterval(waiting);
      document.querySelector(button)?.click();
    }, 100);
  }, true);
}
