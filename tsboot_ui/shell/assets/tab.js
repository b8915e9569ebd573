// Remembers which tab this is, and reports only what the server does not know: see reloading.py.
export default function ({ data, setTriggerValue }) {
  const speak = (reconnected) => {
    const browser = document.cookie.match(/(?:^|; )tsboot=([0-9a-f]{32})(?:;|$)/)?.[1];
    let was = JSON.parse(sessionStorage.getItem("tsboot") ?? "{}");
    const isNew = was.tab !== data.tab;

    // "Forget my data" leaves a mark that every tab can see, even one that is asleep or has no cookie.
    if (isNew && data.tellsOthers) localStorage.setItem("tsboot-forgotten", data.tab);
    const mark = localStorage.getItem("tsboot-forgotten");
    const forgotten = Boolean(was.tab) && was.mark !== mark && !(isNew && data.wiped);
    if (forgotten) {
      was = { tab: data.tab, mark: was.mark };
      sessionStorage.setItem("tsboot", JSON.stringify(was));
    }

    const unheard = !data.greeted && (data.waiting || (isNew && (was.seconds || was.files?.length || was.pins)));
    if (reconnected || forgotten || unheard || (browser && browser !== data.browser)) {
      setTriggerValue("report", { ...was, browser, forgotten });
      return;
    }
    const { tab, server, files, pins, seconds } = data;
    sessionStorage.setItem("tsboot", JSON.stringify({ tab, server, files, pins, seconds, mark }));
    if (seconds) {
      const secure = location.protocol === "https:" ? "; secure" : "";
      document.cookie = `tsboot=${data.browser}; max-age=${seconds}; path=/; samesite=strict${secure}`;
    }
  };
  const attempt = (reconnected = false) => {
    try {
      speak(reconnected);
    } catch {
      if (data.waiting) setTriggerValue("report", {}); // storage is switched off, so every load is a new tab
    }
  };
  attempt();

  // After sleep or a restart Streamlit would wait for a click to begin a session, and lose that click.
  const [app, STATE] = [document.querySelector("[data-test-connection-state]"), "data-test-connection-state"];
  const connection = new MutationObserver(() => app.getAttribute(STATE) === "CONNECTED" && attempt(true));
  if (app) connection.observe(app, { attributeFilter: [STATE] });
  const again = () => attempt();
  for (const moment of ["storage", "focus"]) addEventListener(moment, again);
  window.tsbootStopWatching?.();
  return (window.tsbootStopWatching = () => {
    connection.disconnect();
    for (const moment of ["storage", "focus"]) removeEventListener(moment, again);
  });
}
