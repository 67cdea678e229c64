// Python for one page. The page hands over every file, so this worker never uses the network.
let session;
let stopping = false;

// The standard library is a zip file of sources, and Python would compile each module twice: once
// only to learn its file's name.
const SITECUSTOMIZE = `
import zipimport
def get_filename(self, name):
    stem = f"{self.archive}/{self.prefix}{name.rpartition('.')[2]}"
    return f"{stem}/__init__.py" if self.is_package(name) else f"{stem}.py"
zipimport.zipimporter.get_filename = get_filename
`;

const moduleOf = (blob) => import(URL.createObjectURL(new Blob([blob], { type: "text/javascript" })));

const site = () => pyodide.runPython("import site; site.getsitepackages()[0]");

// Takes Python's steps one by one, and between them lets a request to stop come in.
async function follow(steps) {
  let answer;
  stopping = false;
  for (const step of steps) {
    answer = JSON.parse(step);
    if (answer.step) postMessage({ progress: answer });
    await new Promise((resolve) => {
      const channel = new MessageChannel();
      channel.port1.onmessage = resolve;
      channel.port2.postMessage(null);
    });
    if (stopping && !answer.places) return { stopped: true };
  }
  return answer;
}

const actions = {
  async start({ files, environment, release }) {
    const indexURL = "https://runtime.invalid/";
    self.fetch = async (address) =>
      new Response(files[String(address).replace(indexURL, "")], {
        headers: { "Content-Type": "application/wasm" },
      });
    const { loadPyodide } = await moduleOf(files["pyodide.mjs"]);
    self.pyodide = await loadPyodide({
      indexURL,
      createPyodideModule: (await moduleOf(files["pyodide.asm.mjs"])).default,
      lockFileContents: { info: release, packages: {} },
      env: environment,
      fsInit: (FS, { sitePackages }) => FS.writeFile(`${sitePackages}/sitecustomize.py`, SITECUSTOMIZE),
    });
  },
  // Unpacking is enough: Python loads a compiled module at its first import, and most have none.
  async install({ files }) {
    const extractDir = site();
    for (const name of Object.keys(files).filter((one) => one.endsWith(".whl"))) {
      pyodide.unpackArchive(await files[name].arrayBuffer(), "wheel", { extractDir });
    }
    pyodide.runPython("import importlib; importlib.invalidate_caches()");
  },
  async open({ bundles }) {
    for (const bundle of bundles) {
      pyodide.unpackArchive(await bundle.arrayBuffer(), "zip", { extractDir: "/" });
    }
    session = pyodide.runPython(`
      import gc, importlib
      importlib.invalidate_caches()
      gc.set_threshold(100_000)  # imports leave little to sweep
      from reltest.kit.browser.session import Session
      Session()`);
  },
  // The second worker does nothing but this.
  async compile({ wheel, entries, bundle }) {
    pyodide.FS.writeFile("/wheel", new Uint8Array(await wheel.arrayBuffer()));
    pyodide.FS.writeFile("/bundle", new Uint8Array(await bundle.arrayBuffer()));
    self.compiled ??= pyodide.runPython(`
      import functools, gc, zipfile
      gc.disable()
      exec(zipfile.ZipFile("/bundle").read("library/reltest/kit/browser/bytecode.py"))
      functools.partial(compiled, seen=set())`);
    return new Blob([compiled("/wheel", entries, site()).toJs()]);
  },
  async load({ bytecode, entries }) {
    pyodide.unpackArchive(await bytecode.arrayBuffer(), "zip", { extractDir: site() });
    entries.forEach((entry) => pyodide.pyimport(entry));
  },
  prepare: () => follow(session.prepare()),
  run({ values, code, files }) {
    const names = {};
    for (const [parameter, file] of Object.entries(files)) {
      names[parameter] = file?.name ?? "";
      if (!file) continue;
      pyodide.FS.mkdirTree(`/files/${parameter}`);
      pyodide.FS.writeFile(`/files/${parameter}/${file.name}`, new Uint8Array(file.content));
    }
    return follow(session.run(JSON.stringify({ values, code, files: names })));
  },
  report: () => session.report(),
};

onmessage = async ({ data }) => {
  if (data.action === "stop") {
    stopping = true;
    return;
  }
  try {
    postMessage({ answer: await actions[data.action](data) });
  } catch (error) {
    postMessage({ error: String(error.message ?? error).trim().split("\n").pop() });
  }
};
