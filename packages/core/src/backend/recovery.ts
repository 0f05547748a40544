import { hasCode, messageOf } from "../support/errors.ts";

/** A lost backend is started again, and if that is lost too, `auto` falls back to the CPU. */
const RESTARTS = 2;

/** Repeats `attempt` while its backend is lost or runs out of memory. `onLoss` drops that backend, and tells the user. */
export async function recovering<T>(
  attempt: (avoidGpu: boolean) => Promise<T>,
  onLoss: (note: string) => void,
): Promise<T> {
  for (let losses = 0; ; losses++) {
    try {
      return await attempt(losses > 1);
    } catch (error) {
      if (!hasCode(error, "backend-lost") || losses === RESTARTS) throw error;
      onLoss(`${messageOf(error)}. The work went on with a new backend`);
    }
  }
}
