/** The page: sends the instance to the Worker and shows what comes back. */
const [editor, solve, stop, progress, answer] = ["instance", "solve", "stop", "progress", "answer"].map(
  (id) => document.getElementById(id) as HTMLButtonElement,
);

/** An instance that is small enough to read, and hard enough for the stop button to matter. */
function startingText(): string {
  let state = 1;
  const draw = (count: number): number => {
    state = (state * 48271) % 2147483647;
    return state % count;
  };
  const sets = Array.from({ length: 300 }, (_, j) => ({
    id: `s${j}`,
    cost: 20 + draw(15),
    items: Array.from({ length: 14 }, () => draw(500)),
  }));
  const knapsacks = [300, 260, 220].map((capacity, k) => ({ id: `k${k}`, capacity, cluster: "all" }));
  const lists = Object.entries({ clusters: [{ id: "all", capacity: 720 }], knapsacks, sets }).map(
    ([key, rows]) => `"${key}": [\n${rows.map((row) => `  ${JSON.stringify(row)}`).join(",\n")}\n]`,
  );
  return `{\n${lists.join(",\n")}\n}`;
}

function setRunning(isRunning: boolean): void {
  solve.disabled = isRunning;
  stop.disabled = !isRunning;
}

const worker = new Worker("worker.js", { type: "module" });
worker.onmessage = ({ data }: MessageEvent): void => {
  if (data.progress) {
    const { seconds, value, bound } = data.progress;
    progress.textContent = `${seconds.toFixed(1)} s: value ${value}, bound ${bound}`;
  } else {
    answer.textContent = data.text;
    setRunning(false);
  }
};

editor.value = startingText();
solve.onclick = (): void => {
  answer.textContent = "";
  setRunning(true);
  worker.postMessage({ text: editor.value });
};
stop.onclick = (): void => worker.postMessage({ stop: true });
