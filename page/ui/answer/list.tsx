/** One table of the answer. It can be searched and saved, and a row that is a set takes a rule. */

import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { figure } from "../../figures.js";
import type { ListKey, Rows, ShownList } from "../../protocol.js";
import { call } from "../client.js";
import { save } from "../files.js";
import { fail } from "../store.js";
import { Bar } from "./loads.js";
import { RuleButtons, type Ruling } from "./rules.js";

/** A table grows by this many rows at a time. */
const MORE_ROWS = 50;

interface Props {
  readonly answer: number;
  readonly name: ListKey;
  readonly list: ShownList | undefined;
  readonly ruling: Ruling;
  readonly maySave: boolean;
  /** A list of less interest is folded away, and left out if it has no rows. */
  readonly isFolded?: boolean;
}

function Table({ list, found, ruling }: { list: ShownList; found: Rows; ruling: Ruling }): JSX.Element {
  const [hasBars, hasRules] = [
    found.rows.some(({ bar }) => bar),
    found.rows.some(({ copies }) => copies !== undefined),
  ];
  // The copies of an item may lie in several knapsacks, and then have a row for each.
  const isRepeated = new Set(found.rows.map(({ id }) => id)).size < found.rows.length;
  const classOf = (at: number): string =>
    at > 0 && list.first.rows.every(({ cells }) => /^(only )?[+\d]/.test(cells[at])) ? "" : "words";
  const classes = list.columns.map((_, at) => classOf(at));
  return (
    <table class="list">
      <thead>
        <tr>
          {list.columns.map((header, at) => (
            <th key={at} scope="col" class={classes[at]}>
              {header}
            </th>
          ))}
          {hasBars && (
            <th scope="col" class="words">
              {list.barTitle}
            </th>
          )}
          {hasRules && <th scope="col">Rule</th>}
        </tr>
      </thead>
      <tbody>
        {found.rows.map((row, line) => (
          <tr key={hasRules && !isRepeated ? row.id : line}>
            <th scope="row">{row.cells[0]}</th>
            {row.cells.slice(1).map((cell, at) => (
              <td key={at} class={classes[at + 1]} data-header={list.columns[at + 1]}>
                {cell}
              </td>
            ))}
            {row.bar && (
              <td class="share words">
                <Bar from={row.bar[0]} to={row.bar[1]} />
              </td>
            )}
            {hasRules && (
              <td class="rule">
                <RuleButtons row={row} ruling={ruling} />
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function List({ answer, name, list, ruling, maySave, isFolded }: Props): JSX.Element | null {
  const [{ search, more }, setAsked] = useState({ search: "", more: 0 });
  const [fetched, setFetched] = useState<{ answer: number; found: Rows } | null>(null);
  const isAsItCame = search.trim() === "" && more === 0;
  useEffect(() => {
    let isWanted = true;
    if (list && !isAsItCame)
      call("rows", { answer, list: name, max: list.first.rows.length + more, search }).then(
        (found) => isWanted && setFetched({ answer, found }),
        fail,
      );
    return () => {
      isWanted = false;
    };
  }, [list, search, more]);
  if (!list || (isFolded && list.first.count === 0)) return null;
  const { title, sentence, first } = list;
  const found = !isAsItCame && fetched?.answer === answer ? fetched.found : first;
  const download = (): unknown =>
    call("download", { answer, kind: name }).then(
      (text) => save(text, `${title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")}.csv`),
      fail,
    );
  const body = (
    <>
      <div class="tools">
        <p>{sentence}</p>
        {first.count > 1 && (
          <input
            type="search"
            placeholder="Find by name"
            aria-label={`Find in “${title}”`}
            value={search}
            onInput={({ currentTarget }) => setAsked({ search: currentTarget.value, more: 0 })}
          />
        )}
        {first.count > 0 && (
          <button
            type="button"
            class="small"
            aria-label={`Save “${title}” as CSV`}
            disabled={!maySave}
            onClick={download}
          >
            Save as CSV
          </button>
        )}
      </div>
      {found.rows.length > 0 ? (
        <Table list={list} found={found} ruling={ruling} />
      ) : (
        first.count > 0 && <p class="soft">No name in this list holds that.</p>
      )}
      {found.count > found.rows.length && (
        <button type="button" class="link" onClick={() => setAsked({ search, more: more + MORE_ROWS })}>
          Show more of the {figure(found.count)}
        </button>
      )}
    </>
  );
  return isFolded ? (
    <details class={`listing ${name}`}>
      <summary>
        <h3>
          {title} ({figure(first.count)})
        </h3>
      </summary>
      {body}
    </details>
  ) : (
    <div class={`listing ${name}`}>
      <h3>{title}</h3>
      {body}
    </div>
  );
}
