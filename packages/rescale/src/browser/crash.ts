/** Left alone, a worker's error would go on to this one, and look like a crash of the whole engine. */
export function onCrash(worker: Worker, listener: (reason: string) => void): void {
  worker.addEventListener("error", (event) => {
    event.preventDefault();
    listener(event.message ?? "it could not be loaded");
  });
}
