// What the server refuses, and what becomes of its workers.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { request } from "node:http";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { LESSONS, answerAll, button, mouse, run } from "./person.js";
import { open, serve, source } from "./product.js";

/**
 * The status and the body of the reply. `path` is sent as it stands.
 * @param {string} address @param {string} path @param {{body?: string, headers?: Record<string, string>}} [options]
 * @returns {Promise<[number, string]>}
 */
async function ask(address, path, { body, headers } = {}) {
  const [response] = await once(request(address, { path, headers, agent: false, method: body === undefined ? "GET" : "POST" }).end(body), "response");
  return [response.statusCode, (await response.toArray()).join("")];
}

/** @param {number | undefined} parent */
const workers = (parent) =>
  readdirSync(`/proc/${parent}/task`).flatMap((task) => readFileSync(`/proc/${parent}/task/${task}/children`, "utf8").split(" ").filter(Boolean)).map(Number);

test("every request needs the token, its own host and its own origin", () =>
  serve({ "p.pl": "p." }, async ({ address }) => {
    const { search, port } = new URL(address);
    assert.match(address, /^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{32}$/);
    const listening = readFileSync("/proc/net/tcp", "utf8").match(new RegExp(`(\\w+):${Number(port).toString(16).toUpperCase().padStart(4, "0")} \\S+ 0A`));
    assert.equal(listening?.[1], "0100007F");
    for (const [path, body] of [["/"], ["/state"], ["/file/0"], ["/do", '{"action":{"run":"p"}}'], ["/stop", ""], ["/line", "null"]]) {
      for (const query of ["", "?token=", search.slice(0, -1), `${search}0`, `?token=${"0".repeat(32)}`]) {
        assert.equal((await ask(address, path + query, { body }))[0], 403, path + query);
      }
      for (const headers of [{ Host: `example.org:${port}` }, { Origin: "http://example.org" }, { Origin: "null" }, { Origin: "http://127.0.0.1:1" }]) {
        assert.equal((await ask(address, path + search, { body, headers: JSON.parse(JSON.stringify(headers)) }))[0], 403);
      }
      assert.equal((await ask(address, path + search, { body }))[0], 200, path);
    }
  }));

test("a forwarded port works, and another name is told why it does not", () =>
  serve({ "p.pl": "p." }, async ({ address }) => {
    const { search, port } = new URL(address);
    const tunnel = createServer((near) => {
      const far = connect(Number(port), "127.0.0.1");
      for (const [from, to] of [[near, far], [far, near]]) from.on("error", () => to.destroy()).pipe(to);
    }).listen(0, "127.0.0.1");
    await once(tunnel, "listening");
    const forwarded = /** @type {import("node:net").AddressInfo} */ (tunnel.address()).port;
    await open(`http://127.0.0.1:${forwarded}/${search}`, async (page) => {
      await run(page, "X = 1");
      assert.match(await page.innerText(".entries"), /X = 1/);
    }).finally(() => tunnel.close());
    for (const Host of ["example.org", "localhost.example.org:80", "localhost:80.example.org"]) {
      const [status, reason] = await ask(address, `/${search}`, { headers: { Host } });
      assert.equal(status, 403);
      assert.match(reason, /only at localhost or 127\.0\.0\.1, because .*`ssh -L/);
    }
  }));

test("a body that is too large or senseless is refused, and the server goes on", () =>
  serve({ "p.pl": "p." }, async ({ address }) => {
    const path = `/do${new URL(address).search}`;
    assert.deepEqual(await ask(address, path, { body: "", headers: { "Content-Length": String(2 ** 40) } }), [413, "A request may hold at most 4 MiB."]);
    assert.equal((await ask(address, path, { body: " ".repeat(2 ** 22 + 1), headers: { "Transfer-Encoding": "chunked" } }))[0], 413);
    for (const body of ["", "{", '{"action":"explode"}']) assert.equal((await ask(address, path, { body }))[0], 400);
    assert.match((await ask(address, path, { body: '{"action":{"run":"X = 1"}}' }))[1], /"version"/);
  }));

test("only the files that were opened are read or written", () =>
  serve({ "p.pl": "p.\n", "secret.pl": "pin(4711) oops.\n" }, async ({ address, folder }) => {
    const { search } = new URL(address);
    for (const path of ["/file/1", "/file/secret.pl", "/file/../secret.pl", "/secret.pl"]) assert.equal((await ask(address, path + search))[0], 404);
    const { stamp } = JSON.parse((await ask(address, `/file/0${search}`))[1]);
    const act = async (/** @type {unknown} */ action) => {
      let reply = (await ask(address, `/do${search}`, { body: JSON.stringify({ action }) }))[1];
      while (JSON.parse(reply).is_busy) reply = (await ask(address, `/state${search}`))[1];
      assert.doesNotMatch(reply, /pin\(4711/);
      return reply;
    };
    for (const name of ["secret.pl", "new.pl"]) assert.match(await act({ save: { name, stamp, text: "x." } }), /not one of the files/);
    assert.deepEqual([readFileSync(join(folder, "secret.pl"), "utf8"), existsSync(join(folder, "new.pl"))], ["pin(4711) oops.\n", false]);
    for (const goal of ["consult(secret)", "open('secret.pl', read, S)"]) assert.match(await act({ run: goal }), /--allow-io/);
    assert.match(await act({ save: { name: "p.pl", stamp, text: ":- include(secret).\n" } }), /not among the files that were opened/);
  }));

test("a killed worker costs no more than the run under way", () =>
  serve({ "p.pl": source("examples/sort.pl") }, ({ address, child }) =>
    open(address, async (page) => {
      const kill = () => assert(workers(child.pid).map((worker) => process.kill(worker, "SIGKILL")).length > 0);
      await page.fill("#query", "write(started), nl, sleep(50)");
      await button(page, "Run").click();
      await page.locator(".printed").waitFor();
      kill();
      await page.getByText("worker process died").waitFor();
      await page.fill("#query", "isort([3,2,1], S)");
      for (const name of ["Run", "This is wrong"]) await mouse(page)(name);
      kill();
      await answerAll(page, mouse(page), LESSONS["A wrong answer"].isRight);
      assert.match(await page.innerText(".place"), /clause 2 of insert/);
    }),
  ));

test("Ctrl-C during a run leaves no worker behind", () =>
  serve({ "p.pl": "p." }, async ({ address, child }) => {
    const [, state] = await ask(address, `/do${new URL(address).search}`, { body: '{"action":{"run":"repeat, sleep(0.01), fail"}}' });
    const running = workers(child.pid);
    assert(JSON.parse(state).is_busy && running.length > 0);
    child.kill("SIGINT");
    await once(child, "exit");
    assert.deepEqual(running.filter((worker) => existsSync(`/proc/${worker}`)), []);
  }));
