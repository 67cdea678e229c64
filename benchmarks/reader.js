// The reader of browser.py: runs the chapter with each value in turn, and posts what came of it.
async function read(name, values) {
  const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const root = document.querySelector(".rt-run");
  const press = (selector) => root.querySelector(selector).click();
  const finish = async () => {
    do await pause(20);
    while (root.dataset.state === "running");
  };
  await window.MathJax?.startup?.promise;
  await pause(2000); // the browser has only just started
  const seconds = [];
  let start = performance.now();
  press("[data-action=open]");
  for (const value of values) {
    root.querySelector(`[name=${name}]`).value = value;
    press("[type=submit]");
    await finish();
    seconds.push((performance.now() - start) / 1000);
    if (!root.querySelector(".rt-bar").textContent.includes(`${name} = ${value}`)) {
      return { fault: [...root.querySelectorAll(".rt-fault")].map((one) => one.textContent).join(" ") };
    }
    start = performance.now();
  }
  const saved = new Promise((resolve) => {
    HTMLAnchorElement.prototype.click = function () {
      resolve(fetch(this.href).then((response) => response.text()));
    };
  });
  press("[data-action=save]");
  return { seconds, report: await saved };
}

addEventListener("load", async () => {
  const asked = new URLSearchParams(location.hash.slice(1));
  const outcome = await read(asked.get("name"), asked.getAll("value")).catch((error) => ({ fault: `${error}` }));
  fetch("/", { method: "POST", body: JSON.stringify(outcome) });
});
