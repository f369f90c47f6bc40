/** Posts a form's fields, and gives the JSON that comes back. Throws a sentence that can be shown. */
export async function post(address, fields) {
  let response;
  try {
    response = await fetch(address, { method: "POST", body: fields, headers: { Accept: "application/json" } });
  } catch {
    throw new Error("The server cannot be reached.");
  }
  const answer = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(answer.error ?? "The server did not answer.");
  return answer;
}
