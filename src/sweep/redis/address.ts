// No message here repeats the URL, which may hold a password.
import { EcsError, messageOf, orElse } from "../../core/errors.js";

const DEFAULT_PORT = 6379;
const FORMS = "it must look like redis://HOST:PORT, rediss://USER:PASSWORD@HOST:PORT/DATABASE or unix:///PATH";

interface Endpoint {
  readonly host?: string;
  readonly port?: number;
  readonly path?: string;
  readonly db?: number;
  readonly tls?: object;
}

export class RedisAddress {
  /** The URL without its credentials. */
  readonly name: string;
  readonly options: Endpoint & { readonly username?: string; readonly password?: string };

  /** What `given` leaves out comes from REDIS_URL, REDIS_USERNAME and REDIS_PASSWORD. */
  constructor(given: string | true | undefined, env: NodeJS.ProcessEnv) {
    const text = typeof given === "string" ? given : env.REDIS_URL;
    if (!text) throw new EcsError("name the Redis to use with --redis URL, or in REDIS_URL");
    const url = orElse(() => new URL(text.startsWith("/") ? `unix://${text}` : text), undefined);
    const endpoint = url && !url.search && !url.hash ? endpointOf(url) : undefined;
    if (!url || !endpoint) {
      const source = text === given ? "the URL of --redis" : "REDIS_URL";
      throw new EcsError(`${source} cannot be read: ${FORMS}. A password with / ? or # goes in REDIS_PASSWORD`);
    }
    this.name = `${url.protocol}//${url.host}${url.pathname}`;
    const username = unescaped(url.username) || env.REDIS_USERNAME || undefined;
    const password = unescaped(url.password) || env.REDIS_PASSWORD || undefined;
    this.options = { ...endpoint, username, password };
  }

  /** An error's message, fit to be printed: a server may quote the command that it refuses. */
  explain(error: unknown): string {
    const { password } = this.options;
    const message = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    if (/^NOAUTH/.test(message)) return "it wants a password; put it in REDIS_PASSWORD";
    if (/^WRONGPASS/.test(message)) return "it refuses the password or the user name";
    if (/ECONNREFUSED|ENOENT/.test(message)) return "nothing answers there; is redis-server running?";
    if (/ENOTFOUND|EAI_AGAIN/.test(message)) return "there is no such host";
    if (/Connection is closed|isn't writeable|ECONNRESET|EPIPE/.test(message)) return "the connection was closed";
    return password ? message.replaceAll(password, "***") : message;
  }
}

function endpointOf({ protocol, hostname, port, pathname }: URL): Endpoint | undefined {
  if (protocol === "unix:") return hostname === "" && pathname !== "" ? { path: unescaped(pathname) } : undefined;
  if (!["redis:", "rediss:"].includes(protocol) || hostname === "" || !/^\/?\d*$/.test(pathname)) return undefined;
  const host = hostname.replace(/^\[|\]$/g, "");
  const tls = protocol === "rediss:" ? { servername: /^[\d.]+$|:/.test(host) ? undefined : host } : undefined;
  return { host, port: Number(port || DEFAULT_PORT), db: Number(pathname.slice(1)), tls };
}

function unescaped(text: string): string {
  return orElse(() => decodeURIComponent(text), text);
}
