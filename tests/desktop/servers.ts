// The servers of the network tests, all on loopback.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { scratch } from '../support/command.ts';

const PROXY_VARIABLES = ['ALL_PROXY', 'HTTPS_PROXY', 'HTTP_PROXY', 'NO_PROXY'];

/** Takes away the proxy of the machine that runs the tests. */
export const NO_PROXY = Object.fromEntries(
  PROXY_VARIABLES.flatMap((name) => [name, name.toLowerCase()]).map((name) => [name, undefined]),
);

export async function listen(server: net.Server): Promise<string> {
  const sockets = new Set<net.Socket>();
  server.on('connection', (socket) => sockets.add(socket)).listen(0, '127.0.0.1');
  onTestFinished(() => {
    server.close();
    sockets.forEach((socket) => socket.destroy());
  });
  await once(server, 'listening');
  return `127.0.0.1:${(server.address() as net.AddressInfo).port}`;
}

/** Serves HTTP, and WebSockets that echo all but a few words. Returns its host and port. */
export function serve(handler: http.RequestListener, identity?: https.ServerOptions) {
  const server = identity ? https.createServer(identity, handler) : http.createServer(handler);
  const handleProtocols = (offered: Set<string>) => [...offered].at(-1);
  new WebSocketServer({ server, handleProtocols }).on('connection', (socket: any) => {
    socket.on('pong', () => socket.send('ponged'));
    socket.on('message', (data: Buffer, binary: boolean) => {
      if (`${data}` === 'leave') socket.close(4001, 'tschüß');
      else if (`${data}` === 'vanish') socket.terminate();
      else if (`${data}` === 'ping') socket.ping();
      else socket.send(data, { binary });
    });
  });
  return listen(server);
}

/** Says hello over HTTP and over a WebSocket, and gives each answer or the kind of failure. */
export const greet = (address: string) =>
  Promise.all([
    fetch(`http${address}`).then(
      ({ status }) => status,
      ({ name }) => name,
    ),
    new Promise((resolve) => {
      const socket = new WebSocket(`ws${address}`);
      socket.onopen = () => socket.send('hello');
      socket.onmessage = ({ data }) => resolve(data);
      socket.onclose = ({ code }) => resolve(code);
    }),
  ]);

/** A certificate for 127.0.0.1 and site.test, and the file of the authority that signed it. */
export function makeIdentity() {
  const cwd = scratch();
  const issue = (name: string, ...more: string[]) => {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes'];
    const files = ['-keyout', `${name}.key`, '-out', `${name}.pem`, '-subj', `/CN=${name}`];
    execFileSync('openssl', ['req', '-x509', ...key, ...files, ...more], { cwd, stdio: 'pipe' });
  };
  issue('authority');
  issue('stranger');
  const uses = ['subjectAltName=IP:127.0.0.1,DNS:site.test', 'basicConstraints=CA:FALSE'];
  const signer = ['-CA', 'authority.pem', '-CAkey', 'authority.key'];
  issue('server', ...signer, ...uses.flatMap((use) => ['-addext', use]));
  const [key, cert] = ['key', 'pem'].map((kind) => readFileSync(`${cwd}/server.${kind}`));
  return { key, cert, authority: `${cwd}/authority.pem`, stranger: `${cwd}/stranger.pem` };
}
