/** A fault that the user can mend. Its message is one line that names the cause. */
export class InputError extends Error {
  override name = "InputError";
}

/** A valid graph that the WGSL executor has no kernel for. onnxruntime can still run it. */
export class UnsupportedGraphError extends InputError {
  constructor(what: string) {
    super(`the WGSL executor cannot run ${what}: use the ort-webgpu or wasm backend`);
  }
}

export function messageOf(error: unknown): string {
  // `using` wraps the first fault when a clean-up fails too.
  if (error instanceof Error && "suppressed" in error) return messageOf(error.suppressed);
  return error instanceof Error ? error.message : String(error);
}

/** A GPU or a runtime has died. A new one may well do the same work. */
export class BackendLost extends Error {
  override name = "BackendLost";
}
