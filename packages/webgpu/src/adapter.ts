export interface Adapter {
  adapter: GPUAdapter;
  /** It runs on the CPU, where WASM is several times faster. */
  software: boolean;
  description: string;
}

export async function findAdapter(gpu: GPU | undefined): Promise<Adapter | undefined> {
  const adapter = await gpu?.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) return undefined;
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const name = [vendor, architecture].join(" ").trim() || description || "GPU";
  const software = isFallbackAdapter || /swiftshader|llvmpipe|basic render/i.test(`${name} ${description}`);
  return { adapter, software, description: software ? `${name}, a software adapter` : name };
}
