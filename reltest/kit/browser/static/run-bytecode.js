// Bytecode for the large libraries. A second worker compiles it while the first one starts, and the
// browser keeps it for the next chapter. Python starts without it too, only more slowly.
(() => {
  "use strict";

  const STORE = "reltest-bytecode";
  const PATIENCE = 10_000; // milliseconds to wait for a part: a worker may die without a word

  function ask(worker, message) {
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => (data.error === undefined ? resolve(data.answer) : reject(data.error));
      worker.onerror = reject;
      worker.postMessage(message);
    });
  }

  // Starts on the plan's parts at once. Gives them in order, and ends early if one cannot be had.
  function supplyBytecode({ plan, loaded, newWorker }) {
    const { environment, files, own, release } = plan;
    let helper;

    async function obtain({ wheel, entries }) {
      const store = await window.caches?.open(STORE).catch(() => null);
      const key = `https://bytecode.invalid/${release.python}/${files[wheel].sha256}/${entries}`;
      let bytecode = await (await store?.match(key))?.blob();
      if (!bytecode && navigator.hardwareConcurrency > 1) {
        if (!helper) await ask((helper = newWorker()), { action: "start", files: loaded, environment, release });
        const bundle = loaded[own.package.name];
        bytecode = await ask(helper, { action: "compile", wheel: loaded[wheel], entries, bundle });
        store?.put(key, new Response(bytecode)).catch(() => {});
      }
      return bytecode && { bytecode, entries };
    }

    let last = Promise.resolve(true);
    const parts = plan.bytecode.map((part) => (last = last.then((had) => had && obtain(part)).catch(console.warn)));
    last.then(() => helper?.terminate());
    return (async function* () {
      for (const part of parts) {
        const ready = await Promise.race([part, new Promise((resolve) => setTimeout(resolve, PATIENCE))]);
        if (!ready) return;
        yield ready;
      }
    })();
  }

  (window.reltestRun ??= {}).supplyBytecode = supplyBytecode;
})();
