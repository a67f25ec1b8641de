const retryMilliseconds = 1000;
const statusSeconds = 1;
const checkMilliseconds = 3000;

/** The node has answered, and says no. Any other failure may pass, so it is worth trying again. */
class Refusal extends Error {}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
export async function call(path, options) {
  const response = await fetch(`/api/${path}`, options).catch(async (error) => {
    throw options?.signal?.aborted ? error : new Error(await whyUnsent(options?.body));
  });
  if (response.status === 401) {
    location.assign(`/signin${location.hash}`);
  }
  if (!response.ok) {
    const { detail = `The node answered with error ${response.status}.` } = await response.json().catch(() => ({}));
    throw response.status > 500 ? new Error(detail) : new Refusal(detail, { cause: response.status });
  }
  return response;
}

/**
 * A browser will not send a file that has been saved again since it was chosen, and reports that like a network error.
 * @param {BodyInit | null | undefined} body
 */
async function whyUnsent(body) {
  const file = body instanceof FormData ? body.get("file") : null;
  return file instanceof File && await file.slice(0, 1).arrayBuffer().then(() => false, () => true)
    ? `${file.name} has changed since you chose it. Choose it again.`
    : "The node does not answer. Check that it is running, and try again.";
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
export async function json(path, options) {
  return (await call(path, options)).json();
}

/**
 * Reads JSON, and waits for a node that is away.
 * @param {string} path
 * @param {AbortSignal} signal
 */
export async function patiently(path, signal) {
  const banner = /** @type {HTMLElement} */ (document.getElementById("connection"));
  try {
    for (;;) {
      try {
        return await json(path, { signal });
      } catch (error) {
        if (error instanceof Refusal || signal.aborted) {
          throw error;
        }
        banner.hidden = false;
        await pause(retryMilliseconds);
      }
    }
  } finally {
    banner.hidden = true;
  }
}

/** @param {number} milliseconds */
export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** @param {RunStatus} status */
export function hasEnded(status) {
  return status.phase === "finished" || status.phase === "failed";
}

/**
 * Follows a run to its end, through restarts of the node. It asks again and again, because a browser has only six connections
 * to a node, and an event stream in each of six tabs would leave none.
 * @param {RunStatus} status
 * @param {AbortSignal} signal
 * @param {(status: RunStatus) => void} show Gets each status but the last, which is returned.
 */
export async function follow(status, signal, show) {
  while (!hasEnded(status)) {
    show(status);
    status = await newer(status, signal);
  }
  return status;
}

/**
 * Throws once a run has been deleted.
 * @param {RunStatus} status
 * @param {AbortSignal} signal
 */
export async function whileKept(status, signal) {
  while (!signal.aborted) {
    if (!document.hidden) {
      await newer(status, signal);
    }
    await pause(checkMilliseconds);
  }
}

/**
 * A deleted run's id can come back with another instance, which its time of submission gives away.
 * @param {RunStatus} run
 * @param {AbortSignal} signal
 * @returns {Promise<RunStatus>}
 */
async function newer({ id, submitted }, signal) {
  const status = await patiently(`runs/${id}?wait=${statusSeconds}`, signal)
    .catch((error) => (error.cause === 404 ? null : Promise.reject(error)));
  if (status?.submitted !== submitted) {
    throw new Error("This plan has been deleted.");
  }
  return status;
}

/**
 * Starts a run, and opens its page.
 * @param {string} instance As JSON, like `startFrom`.
 * @param {Record<string, string | number>} options Never empty.
 * @param {string} [startFrom]
 */
export async function startRun(instance, options, startFrom) {
  const fields = JSON.stringify(options).slice(1, -1) + (startFrom ? `,"startFrom":${startFrom}` : "");
  const { id } = await json("runs", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: `{"instance":${instance},"options":{${fields}}}`,
  });
  location.hash = `#/runs/${id}`;
}
