// Files on disk, in the browser's private file system, so that memory does not grow with a clip.

const PREFIX = "rescale-scratch-";

/** TypeScript's library for workers cannot stand beside the DOM's. */
export interface SyncFile {
  read(target: Uint8Array, options: { at: number }): number;
  write(bytes: Uint8Array, options: { at: number }): number;
  truncate(size: number): void;
  close(): void;
}

/** `place` is a folder and a name. */
export async function openSync(place: string): Promise<SyncFile> {
  const [folder, name] = place.split("/");
  const directory = await (await navigator.storage.getDirectory()).getDirectoryHandle(folder);
  const handle = await directory.getFileHandle(name, { create: true });
  return (handle as unknown as { createSyncAccessHandle(): Promise<SyncFile> }).createSyncAccessHandle();
}

/** Each tab has a folder, and holds a lock of that name. A folder without a lock is that of a closed tab. */
async function claimFolder(): Promise<FileSystemDirectoryHandle> {
  const root = await navigator.storage.getDirectory();
  const own = PREFIX + crypto.randomUUID();
  await new Promise((held) => navigator.locks.request(own, () => new Promise(held)));
  for await (const name of root.keys()) {
    if (!name.startsWith(PREFIX)) continue;
    const remove = (lock: Lock | null) => lock && root.removeEntry(name, { recursive: true }).catch(() => {});
    void navigator.locks.request(name, { ifAvailable: true }, remove);
  }
  return root.getDirectoryHandle(own, { create: true });
}

let folder: Promise<FileSystemDirectoryHandle | undefined> | undefined;
let files = 0;

const unused = new FinalizationRegistry<() => void>((remove) => remove());

/** Undefined where the browser refuses storage. The file goes once nothing here holds what `finish` gave. */
export async function scratchFile(extension: string) {
  if (!navigator.storage?.getDirectory) return undefined;
  folder ??= claimFolder().catch((error) => (error instanceof DOMException ? undefined : Promise.reject(error)));
  const directory = await folder;
  if (!directory) return undefined;
  const name = `${files++}.${extension}`;
  const discard = (): Promise<void> => directory.removeEntry(name).catch(() => {});
  async function finish(): Promise<Blob> {
    const file = await (await (directory as FileSystemDirectoryHandle).getFileHandle(name)).getFile();
    unused.register(file, discard);
    return file;
  }
  return { place: `${directory.name}/${name}`, finish, discard };
}
