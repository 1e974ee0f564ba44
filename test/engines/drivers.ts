/** Firefox through Marionette, and WebKitGTK through WebDriver, each behind the same four calls. Both listen on the loopback address only. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";

const HOST = "127.0.0.1";

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts a program with a home of its own, and waits until it listens. */
async function start(commandFor) {
  const [port, home] = [await freePort(), mkdtempSync(join(tmpdir(), "coverpack-"))];
  const [program, ...args] = commandFor(port, home);
  const child = spawn(program, args, { stdio: "ignore", detached: true, env: { ...process.env, HOME: home } });
  await once(child, "spawn");
  const stop = async () => {
    process.kill(-child.pid, "SIGTERM");
    await once(child, "exit");
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  for (let tries = 0; tries < 300; tries++) {
    const socket = connect(port, HOST);
    if (await once(socket, "connect").catch(() => null)) return { port, socket, stop };
    await pause(200);
  }
  await stop();
  throw new Error(`${program} did not start`);
}

/** WebDriver's scripts take a callback as their last argument. */
const asScript = (action) =>
  `const done = arguments[1]; (${action})(arguments[0]).then((value) => done({ value }), (error) => done({ failure: String(error) }));`;

function outcomeOf({ value, failure }) {
  if (failure) throw new Error(failure);
  return value;
}

export async function firefox() {
  const { socket, stop } = await start((port, home) => {
    writeFileSync(join(home, "user.js"), `user_pref("marionette.port", ${port});`);
    return [process.env.FIREFOX ?? "firefox-esr", "--headless", "--marionette", "--profile", home];
  });
  // Each message is its length in bytes, a colon, and JSON.
  const chunks = socket[Symbol.asyncIterator]();
  let unread = Buffer.alloc(0);
  const receive = async () => {
    for (;;) {
      const colon = unread.indexOf(":");
      const end = colon + 1 + Number(unread.subarray(0, colon));
      if (colon > 0 && unread.length >= end) {
        const message = JSON.parse(unread.subarray(colon + 1, end));
        unread = unread.subarray(end);
        return message;
      }
      unread = Buffer.concat([unread, (await chunks.next()).value]);
    }
  };
  const send = async (command, parameters) => {
    const text = JSON.stringify([0, 1, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(text)}:${text}`);
    const [, , error, result] = await receive();
    if (error) throw new Error(error.message);
    return result.value;
  };
  await receive();
  await send("NewSession", {});
  return {
    open: (url) => send("Navigate", { url }),
    run: async (action, argument) =>
      outcomeOf(await send("ExecuteAsyncScript", { script: asScript(action), args: [argument] })),
    async pick(selector, paths) {
      const [id] = Object.values(await send("FindElement", { using: "css selector", value: selector }));
      await send("ElementSendKeys", { id, text: paths.join("\n") });
    },
    async close() {
      socket.destroy();
      await stop();
    },
  };
}

export async function webkit() {
  const { port, socket, stop } = await start((own) => [
    "xvfb-run",
    "--auto-servernum",
    "WebKitWebDriver",
    `--port=${own}`,
  ]);
  socket.destroy();
  let session = "";
  const send = async (route, body, method = "POST") => {
    const response = await fetch(`http://${HOST}:${port}/session${session}${route}`, {
      method,
      body: JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(value.message);
    return value;
  };
  session = `/${(await send("", { capabilities: {} })).sessionId}`;
  return {
    open: (url) => send("/url", { url }),
    run: async (action, argument) =>
      outcomeOf(await send("/execute/async", { script: asScript(action), args: [argument] })),
    async pick(selector, paths) {
      const [id] = Object.values(await send("/element", { using: "css selector", value: selector }));
      await send(`/element/${id}/value`, { text: paths.join("\n") });
    },
    async close() {
      await send("", undefined, "DELETE");
      await stop();
    },
  };
}
