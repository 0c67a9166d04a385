// The ways to reach a server. None of them keeps an idle program alive.
import { spawn } from "node:child_process";
import dgram from "node:dgram";
import net from "node:net";
import { errorCode } from "../../runtime/core/descriptors.ts";

export interface Message {
  priority: string;
  header: string;
  text: string;
}

export interface Link {
  /** Whether a message would have to wait in memory. */
  isBusy(): boolean;
  send(message: Message, done: (error?: Error | null) => void): void;
  close(): void;
}

interface LinkEvents {
  ready(): void;
  failed(error: Error): void;
}

export type Dial = (events: LinkEvents) => Link;

const whole = ({ priority, header, text }: Message): string => priority + header + text;

export function dialUdp(host: string, port: number): Dial {
  return ({ ready, failed }) => {
    const socket = dgram.createSocket(net.isIPv6(host) ? "udp6" : "udp4").unref();
    // Once connected, it sends at once, and learns when nothing listens.
    socket.on("error", failed).on("connect", ready).connect(port, host);
    return {
      isBusy: () => socket.getSendQueueCount() > 0,
      send: (message, done) => socket.send(whole(message), done),
      close: () => socket.close(),
    };
  };
}

export function dialTcp(host: string, port: number): Dial {
  return (events) => dialStream({ host, port, noDelay: true, keepAlive: true }, events);
}

/** Tries a stream socket first. The usual `/dev/log` turns out to be a datagram socket. */
export function dialLocal(path: string, appName: string): Dial {
  return ({ ready, failed }) => {
    let link = dialStream({ path }, { ready, failed: fallBack });
    function fallBack(error: Error): void {
      if (errorCode(error) !== "EPROTOTYPE") return failed(error);
      link.close();
      link = dialLogger(path, appName, { ready, failed });
    }
    return {
      isBusy: () => link.isBusy(),
      send: (message, done) => link.send(message, done),
      close: () => link.close(),
    };
  };
}

function dialStream(address: net.NetConnectOpts, { ready, failed }: LinkEvents): Link {
  const socket = net.connect(address).unref().resume();
  socket.on("connect", ready).on("error", failed);
  socket.on("end", () => failed(new Error("the server closed the connection")));
  return linkOver(socket, whole);
}

/** Node cannot open a local datagram socket, so the `logger` of util-linux does it. */
function dialLogger(path: string, appName: string, { ready, failed }: LinkEvents): Link {
  const flags = ["--socket-errors=on", "--prio-prefix", "--size=8192", `--id=${process.pid}`];
  // Detached, so that it outlives a Ctrl-C and sends what is in its pipe.
  const child = spawn("logger", [`--socket=${path}`, `--tag=${appName}`, ...flags], {
    stdio: ["pipe", "ignore", "pipe"],
    detached: true,
  });
  child.on("spawn", ready).on("error", failed).unref();
  child.on("close", () => failed(new Error("logger ended")));
  const [input, complaints] = [child.stdin as net.Socket, child.stderr as net.Socket];
  complaints.unref().on("data", (text) => failed(new Error(String(text).trim())));
  input.unref().on("error", failed);
  return linkOver(input, ({ priority, text }) => priority + text);
}

function linkOver(socket: net.Socket, lineOf: (message: Message) => string): Link {
  return {
    isBusy: () => socket.writableLength > 0,
    send: (message, done) => socket.write(`${lineOf(message)}\n`, done),
    close: () => socket.destroy(),
  };
}
