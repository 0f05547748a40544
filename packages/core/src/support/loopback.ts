/**
 * Listening on loopback is not enough: a web page can point its own name at 127.0.0.1 (DNS rebinding), and then read what
 * is served. Its requests still carry that name.
 */
export function isLoopbackHost(host = ""): boolean {
  return /^(([\w-]+\.)*localhost\.?|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/i.test(host);
}
