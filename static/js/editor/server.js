// Everything that the editor asks of the server.

const POLL_MS = 400;
const { url, offline, broken } = document.getElementById("editor").dataset;

/** Why the server did not do something, in words for the user. */
export class Refusal extends Error {}

export async function request(address, options) {
  const response = await fetch(address, options).catch((cause) => {
    throw new Refusal(offline, { cause });
  });
  // An error page, or the form to sign in again.
  if (!response.headers.get("Content-Type")?.includes("json")) throw new Refusal(broken);
  const answer = await response.json();
  if (!response.ok) throw new Refusal(answer.error);
  return answer;
}

export function post(address, fields, form) {
  const body = new FormData(form);
  body.set("csrfmiddlewaretoken", document.querySelector("[name=csrfmiddlewaretoken]").value);
  for (const [name, value] of Object.entries(fields)) body.set(name, value);
  return request(address, { method: "POST", body });
}

export const fetchPlan = () => request(url);

export const fetchRoute = ({ floor, room }) => request(`${url}?${new URLSearchParams({ route: `${floor}/${room}` })}`);

export const fetchMetres = async (length) => (await request(`${url}?${new URLSearchParams({ length })}`)).metres;

/** Resolves to the rooms, doors and walls as they would be. Nothing is saved. */
export const tryEdits = (edits) => post(url, { edits: JSON.stringify(edits), try: "" });

/** Resolves to the finished job. `onProgress` gets the job, and the address that cancels it. */
export async function saveEdits(edits, revision, onProgress) {
  const { job: address } = await post(url, { edits: JSON.stringify(edits), revision });
  for (;;) {
    const job = await request(`${address}?progress`);
    if (job.error && job.finished) throw new Refusal(job.error);
    if (job.finished) return job;
    onProgress(job, `${address}?progress`);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}
