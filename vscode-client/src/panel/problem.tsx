/** A message of the server's, in which backticks quote the language. */
export function Problem({ text, tone = "" }: { text: string; tone?: string }) {
  const pieces = text.split(/`([^`]+)`/);
  return <p class={`problem ${tone}`}>{pieces.map((piece, index) => (index % 2 ? <code>{piece}</code> : piece))}</p>;
}
