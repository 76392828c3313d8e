// Python, on a thread of its own, so that the page stays alive whatever the code does.
import { loadPyodide } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";

const here = new URL("./", location.href).href;

async function start() {
  const packages = fetch(`${here}python.zip`).then((response) => response.arrayBuffer());
  // Without packageBaseUrl it would turn to a CDN.
  const pyodide = await loadPyodide({ indexURL: here, packageBaseUrl: here, createPyodideModule });
  pyodide.unpackArchive(await packages, "zip");
  return pyodide.pyimport("session").answer;
}

const ready = start();
ready.then(
  () => postMessage({ ready: true }),
  (error) => postMessage({ broken: String(error) }),
);

onmessage = async ({ data: { id, request } }) => {
  const answer = await ready;
  try {
    postMessage({
      id,
      reply: answer(request, (/** @type {string} */ printed) => postMessage({ id, printed })),
    });
  } catch (error) {
    // Python itself has crashed, as on a very deep recursion
    postMessage({ broken: String(error) });
  }
};
