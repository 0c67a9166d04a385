import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import net from "node:net";
import { expect, onTestFinished, test, type TestContext } from "vitest";
import * as L from "../../src/log/index.ts";
import { lines, Project } from "../support/project.ts";
import { eventually, MAIN, needProgram, numbers, program, setup, start } from "./support.ts";

async function listening(server: net.Server, port = 0) {
  await once(server.listen(port, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return (server.address() as net.AddressInfo).port;
}

async function freePort() {
  const server = net.createServer();
  const port = await listening(server);
  await once(server.close(), "close");
  return port;
}

/** A real rsyslog on loopback and on two sockets in a temporary folder. It writes what it parsed. */
async function rsyslog(context: TestContext) {
  const executable = needProgram("rsyslogd", context);
  const project = new Project({ received: "" });
  const port = await freePort();
  project.write(
    "conf",
    `module(load="imudp") module(load="imptcp") module(load="imuxsock" SysSock.Use="off")
    input(type="imudp" address="127.0.0.1" port="${port}")
    input(type="imptcp" address="127.0.0.1" port="${port}")
    input(type="imptcp" path="${project.path("stream")}" unlink="on")
    input(type="imuxsock" socket="${project.path("datagram")}")
    template(name="fields" type="string" string="%syslogfacility-text%.%syslogseverity-text%|%app-name%|%procid%|%msg%\\n")
    action(type="omfile" file="${project.path("received")}" template="fields")\n`,
  );
  const received = () => lines(project.read("received")).map((line) => line.replace("| ", "|"));
  const starts = () => received().filter((line) => /\|rsyslogd\|.*\] start$/.test(line)).length;
  let daemon: ChildProcess;
  onTestFinished(() => void daemon.kill("SIGKILL"));
  return {
    addresses: {
      udp: { port },
      tcp: { protocol: "tcp", port },
      stream: { path: project.path("stream") },
      datagram: { path: project.path("datagram") },
    } as const,
    received: () => received().filter((line) => !line.includes("|rsyslogd|")),
    async start() {
      const before = starts();
      const args = ["-n", "-f", project.path("conf"), "-i", project.path("pid")];
      // Keeps rsyslog's own messages, such as "start", in our file and out of the machine's log.
      const env = { ...process.env, RSYSLOG_DFLT_LOG_INTERNAL: "1" };
      daemon = spawn(executable, args, { stdio: "ignore", env });
      await eventually(starts).toBe(before + 1);
    },
    async stop() {
      daemon.kill();
      await once(daemon, "exit");
    },
  };
}

test.for(["udp", "tcp", "stream", "datagram"] as const)(
  "rsyslog parses what comes over %s, also after a restart",
  async (way, context) => {
    const server = await rsyslog(context);
    await server.start();
    const faults: Error[] = [];
    const options = { facility: "local3", appName: "shop", location: false } as const;
    const sink = L.syslogSink({ ...server.addresses[way], ...options });
    setup({ sinks: [sink], onFault: (error) => faults.push(error) });
    L.getLogger("db").warn("é\n<11>forged", { req_id: 7 });
    L.log.error("é".repeat(9000));
    L.log.trace("low");
    await eventually(server.received).toEqual([
      `local3.warning|shop|${process.pid}|[db] é\\n<11>forged {"req_id":7}`,
      `local3.err|shop|${process.pid}|${"é".repeat(3838)}...`,
      `local3.debug|shop|${process.pid}|low`,
    ]);

    await server.stop();
    await eventually(() => (L.log.info("down"), faults.length)).toBe(1);
    await server.start();
    const back = `local3.info|shop|${process.pid}|back`;
    await eventually(() => (L.log.info("back"), server.received())).toContain(back);
    expect(faults).toHaveLength(1);
  },
);

test.for(["udp", "tcp", "stream", "datagram"] as const)(
  "a short program's lines reach rsyslog over %s, and it ends by itself",
  async (way, context) => {
    const server = await rsyslog(context);
    await server.start();
    const project = program(`
      L.setupLog({ sinks: [L.syslogSink(${JSON.stringify(server.addresses[way])})] });
      for (let i = 0; i < 50; i++) log.info(String(i));`);
    expect(project.node([MAIN])).toMatchObject({ code: 0, err: "" });
    const texts = () => server.received().map((line) => line.replace(/\|\d+\|/, " "));
    await eventually(texts).toEqual(numbers(50).map((n) => `user.info|main [main.js:4] ${n}`));
  },
);

test("a program's last lines reach a server that is back before the next try is due", async (context) => {
  const server = await rsyslog(context);
  const project = program(`
    // No try comes by itself.
    const later = setTimeout;
    globalThis.setTimeout = (run, ms) => later(run, ms === 100 ? 1e6 : ms);
    const sink = L.syslogSink({ ...${JSON.stringify(server.addresses.tcp)}, location: false });
    L.setupLog({ sinks: [sink], onFault: (error) => console.log(error.message) });
    process.stdin.resume().on("end", () => { for (let i = 0; i < 100; i++) log.info(String(i)); });`);
  const { child, ready, ended, output } = start(project);
  await ready;
  await server.start();
  child.stdin.end();
  expect([await ended, lines(output.out).length]).toEqual([0, 1]);
  await eventually(() => server.received().map((line) => line.split("|")[3])).toEqual(numbers(100));
});

test("rsyslog stores a byte order mark as part of the message, which is why none is sent", async (context) => {
  const server = await rsyslog(context);
  await server.start();
  setup({ sinks: [L.syslogSink({ ...server.addresses.tcp, format: () => "\ufeffmarked" })] });
  L.log.info("");
  await eventually(server.received).toEqual([expect.stringContaining("|\ufeffmarked")]);
});

test("a crash reaches a server that is connected", async () => {
  let received = "";
  const port = await listening(net.createServer((s) => s.on("data", (text) => (received += text))));
  const project =
    program(`L.setupLog({ sinks: [L.syslogSink({ protocol: "tcp", port: ${port} })] });
    log.info("up");
    process.stdin.resume().on("end", () => { throw new Error("boom"); });`);
  const { child, ended } = start(project);
  await eventually(() => received).toContain("up");
  child.stdin.end();
  expect(await ended).toBe(1);
  await eventually(() => received).toMatch(/\n<11>1 \S+Z \S+ main \d+ - - .*Uncaught Error: boom/);
});

test("the newest lines wait for a server that is down, and it learns how many were dropped", async () => {
  const port = await freePort();
  const faults: Error[] = [];
  const sink = L.syslogSink({ protocol: "tcp", port, queue: 3, format: (r) => r.message });
  setup({ sinks: [sink], onFault: (error) => faults.push(error) });
  await eventually(() => faults[0]?.message).toContain("ECONNREFUSED");
  for (const n of numbers(10)) L.log.info(n);
  let received = "";
  const server = net.createServer((socket) => socket.on("data", (text) => (received += text)));
  await listening(server, port);
  await L.closeLog();
  const texts = () => lines(received).map((line) => line.split(" - - ")[1]);
  await eventually(texts).toEqual(["fnwrap/log dropped 7 lines", "7", "8", "9"]);
  expect(faults).toHaveLength(1);
});

test.each([
  ["is dead", /ECONNREFUSED/, freePort],
  ["reads nothing", /no answer in 200 ms/, () => listening(net.createServer((s) => s.unref()))],
])("a server that %s is reported once, with a count at the end", async (_, cause, portOf) => {
  const address = { protocol: "tcp", port: await portOf(), timeout: 200 };
  const project = program(`L.setupLog({ sinks: [L.syslogSink(${JSON.stringify(address)})] });
    for (let i = 0; i < 5000; i++) log.info("x".repeat(7000));`);
  const { ended, output } = start(project);
  const reports = [cause, /lines lost: \d+ could not/].map((it) => expect.stringMatching(it));
  expect([await ended, lines(output.err)]).toEqual([0, reports]);
});

test("each line that a dead server missed is counted", async () => {
  const address = { protocol: "tcp", port: await freePort(), queue: 3 };
  const project = program(`L.setupLog({ sinks: [L.syslogSink(${JSON.stringify(address)})] });
    for (let i = 0; i < 10; i++) log.info(String(i));`);
  expect(project.node([MAIN]).err).toContain("lines lost: 10 could not");
});

test("each line that a stalled server missed is counted, the half-sent one too", async () => {
  const sockets: net.Socket[] = [];
  const server = net.createServer({ pauseOnConnect: true }, (socket) => sockets.push(socket));
  const address = { protocol: "tcp", port: await listening(server), queue: 5000, timeout: 200 };
  const project = program(`L.setupLog({ sinks: [L.syslogSink(${JSON.stringify(address)})] });
    for (let i = 0; i < 5000; i++) log.info("x".repeat(7000));`);
  const { ended, output } = start(project);
  await ended;
  const texts = await Promise.all(sockets.map(async (it) => (await it.toArray()).join("")));
  const whole = texts.join("").match(/x{7000}\n/g)!.length;
  const told = [...texts.join("").matchAll(/dropped (\d+) lines\n/g)].map(([, n]) => Number(n));
  const lost = Number(/lines lost: (\d+)/.exec(output.err)![1]);
  expect(told.reduce((sum, n) => sum + n, whole + lost)).toBe(5000);
});
