const retryMilliseconds = 1000;

/** The node has answered, and says no. Any other failure may pass, so it is worth trying again. */
export class Refusal extends Error {}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
export async function call(path, options) {
  const response = await fetch(`/api/${path}`, options).catch((error) => {
    throw options?.signal?.aborted ? error : new Error("The node does not answer. Check that it is running, and try again.");
  });
  if (response.status === 401) {
    location.assign("/signin");
  }
  if (!response.ok) {
    const { detail = `The node answered with error ${response.status}.` } = await response.json().catch(() => ({}));
    throw response.status > 500 ? new Error(detail) : new Refusal(detail);
  }
  return response;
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
 * Follows a run to its end, through restarts of the node. EventSource would give up at the first error page, and cannot tell
 * why, so each attempt begins with a plain request.
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {(status: RunStatus) => void} show Gets each status but the last, which is returned.
 * @returns {Promise<RunStatus>}
 */
export async function follow(id, signal, show) {
  for (;;) {
    let status = await patiently(`runs/${id}`, signal);
    if (!hasEnded(status)) {
      show(status);
      const events = new EventSource(`/api/runs/${id}/events`);
      await new Promise((resolve) => {
        signal.addEventListener("abort", resolve);
        events.addEventListener("error", resolve);
        events.addEventListener("status", (event) => {
          status = JSON.parse(event.data);
          (hasEnded(status) ? resolve : show)(status);
        });
      });
      events.close();
    }
    if (hasEnded(status)) {
      return status;
    }
    await pause(retryMilliseconds);
  }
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
