/** A message of the readers, with a button for each option that it names. */

import type { JSX } from "preact";
import type { Message, Offer } from "../protocol.js";
import { edit } from "./store.js";

export const idOfField = (key: string): string => `field-${encodeURIComponent(key)}`;

/** Brings a field into view, out of any fold, and gives it the focus. */
export function goToField(key: string): void {
  const field = document.getElementById(idOfField(key));
  for (let fold = field?.closest("details"); fold; fold = fold.parentElement?.closest("details")) fold.open = true;
  field?.scrollIntoView({ block: "center" });
  field?.focus({ preventScroll: true });
}

function OfferButton({ offer: { text, edits, field } }: { offer: Offer }): JSX.Element {
  if (!edits && !field) return <>{text}</>;
  const onClick = (): void => (edits ? edit(`using ${text}`, edits) : goToField(field as string));
  return (
    <button type="button" class={edits ? "offer" : "link"} onClick={onClick}>
      {text}
    </button>
  );
}

export function MessageText({ message }: { message: Message }): JSX.Element {
  return <>{message.map((part, at) => (typeof part === "string" ? part : <OfferButton key={at} offer={part} />))}</>;
}

export function Notes({ notes }: { notes: readonly Message[] }): JSX.Element {
  return (
    <>
      {notes.map((note, at) => (
        <p key={at} class="note">
          Note: <MessageText message={note} />.
        </p>
      ))}
    </>
  );
}
