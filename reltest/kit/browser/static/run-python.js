// The page's side of the worker: starting it, asking it, and stopping it.
(() => {
  "use strict";

  const PATIENCE = 2000; // milliseconds for a cell to end by itself, before Python is shut down
  const parts = (window.reltestRun ??= {});

  class Python {
    #worker;
    #started;
    #asked; // the request that the worker is busy with
    #queue = Promise.resolve();
    #installed;

    // `tell` gets the key of a message, its fields, and the share of the work that is done.
    constructor(plan, tell) {
      this.plan = plan;
      this.tell = tell;
      this.files = new parts.Files(plan);
    }

    #ask(action, details = {}) {
      return new Promise((resolve, reject) => {
        this.#asked = { action, resolve, reject };
        this.#worker.postMessage({ action, ...details });
      });
    }

    #hear({ progress, answer, error }) {
      if (progress) return this.tell("running", progress, (progress.step - 1) / progress.steps);
      const asked = this.#asked;
      this.#asked = null;
      if (error === undefined) return asked?.resolve(answer);
      this.#shutDown();
      asked?.reject(new Error(error));
    }

    #shutDown() {
      this.#worker?.terminate();
      this.#worker = this.#started = this.#asked = null;
    }

    #load(files) {
      const megabytes = (bytes) => Math.ceil(bytes / 1e6);
      return this.files.load(files, (done, size) =>
        this.tell("loading", { done: megabytes(done), size: megabytes(size) }, done / size || 0),
      );
    }

    async #start() {
      const { own, needed, files, environment, release } = this.plan;
      const loaded = await this.#load([...Object.values(own), ...needed.map((name) => files[name])]);
      this.tell("starting", { step: 1, steps: 3 }, 0.1);
      // From a disk, a browser starts a module as a worker only from an address of this kind.
      const code = encodeURIComponent(await loaded[own.worker.name].text());
      const newWorker = () => new Worker(`data:text/javascript,${code}`, { type: "module" });
      this.#worker = newWorker();
      const compiled = parts.supplyBytecode({ plan: this.plan, loaded, newWorker });
      this.#worker.onmessage = ({ data }) => this.#hear(data);
      this.#worker.onerror = (event) => this.#hear({ error: event.message ?? "Worker" });
      this.#installed = new Set(needed);
      await this.#ask("start", { files: loaded, environment, release });
      this.tell("starting", { step: 2, steps: 3 }, 0.25);
      await this.#ask("install", { files: loaded });
      await this.#ask("open", { bundles: [loaded[own.package.name], loaded[own.chapter.name]] });
      this.tell("starting", { step: 3, steps: 3 }, 0.5);
      for await (const part of compiled) await this.#ask("load", part);
      await this.#ask("prepare");
    }

    // Does one piece of work at a time, with Python started.
    #inTurn(work) {
      const done = this.#queue.then(async () => {
        this.#started ??= this.#start();
        await this.#started.catch((error) => {
          this.#shutDown();
          throw error;
        });
        return work();
      });
      this.#queue = done.catch(() => {});
      return done;
    }

    start() {
      return this.#inTurn(() => {});
    }

    // A library that only some inputs need is loaded when the chapter misses it.
    async #run(request, signal) {
      if (signal.aborted) return { stopped: true };
      const answer = await this.#ask("run", request);
      const spare = this.plan.spare[answer.module?.split(".")[0]] ?? [];
      const missing = spare.filter((name) => !this.#installed.has(name));
      if (!missing.length) return answer;
      await this.#ask("install", { files: await this.#load(missing.map((name) => this.plan.files[name])) });
      missing.forEach((name) => this.#installed.add(name));
      return this.#run(request, signal);
    }

    #stop() {
      const asked = this.#asked;
      if (asked?.action !== "run") return;
      this.#worker.postMessage({ action: "stop" });
      setTimeout(() => {
        if (this.#asked !== asked) return;
        this.#shutDown();
        asked.resolve({ stopped: true });
      }, PATIENCE);
    }

    run(request, signal) {
      signal.addEventListener("abort", () => this.#stop());
      return this.#inTurn(async () => {
        const answer = await this.#run(request, signal);
        if (answer.places) this.#worker.holds = request;
        return answer;
      });
    }

    // The report of an earlier request, which is run again if the worker no longer holds it.
    report(request, signal) {
      signal.addEventListener("abort", () => this.#stop());
      return this.#inTurn(async () => {
        if (this.#worker.holds !== request) {
          if (!(await this.#run(request, signal)).places) return null;
          this.#worker.holds = request;
        }
        return this.#ask("report");
      });
    }
  }

  parts.Python = Python;
})();
