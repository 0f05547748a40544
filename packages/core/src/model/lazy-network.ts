import type { Backend } from "../backend/backend.ts";
import type { Network } from "../backend/network.ts";

/** One graph, loaded on each backend that asks for it. */
export class LazyNetwork implements Disposable {
  readonly #loaded = new WeakMap<Backend, Network>();
  #latest?: WeakRef<Backend>;

  constructor(private readonly load: (backend: Backend) => Promise<Network>) {}

  async on(backend: Backend): Promise<Network> {
    const network = this.#loaded.get(backend) ?? (await this.load(backend));
    this.#loaded.set(backend, network);
    this.#latest = new WeakRef(backend);
    return network;
  }

  /** Earlier backends have freed theirs. */
  [Symbol.dispose](): void {
    const backend = this.#latest?.deref();
    if (!backend) return;
    this.#loaded.get(backend)?.[Symbol.dispose]();
    this.#loaded.delete(backend);
  }
}
