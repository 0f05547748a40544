export interface Adapter {
  adapter: GPUAdapter;
  /** It runs on the CPU, where WASM is several times faster. */
  software: boolean;
  description: string;
  /** Tells it from the machine's other adapters. */
  identity: string;
}

/** Firefox gives no adapter a name. What an adapter can do stands in for one. */
function abilitiesOf({ features, limits }: GPUAdapter): string {
  const { maxBufferSize, maxStorageBufferBindingSize, maxComputeWorkgroupStorageSize, maxTextureDimension2D } = limits;
  const sizes = [maxBufferSize, maxStorageBufferBindingSize, maxComputeWorkgroupStorageSize, maxTextureDimension2D];
  return `an adapter with ${[...Array.from(features).sort(), ...sizes].join(" ")}`;
}

export async function findAdapter(gpu: GPU | undefined): Promise<Adapter | undefined> {
  const adapter = await gpu?.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) return undefined;
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const name = [vendor, architecture].join(" ").trim() || description;
  const software = isFallbackAdapter || /swiftshader|llvmpipe|basic render/i.test(`${name} ${description}`);
  const shown = `${name || "GPU"}${software ? ", a software adapter" : ""}`;
  return { adapter, software, description: shown, identity: name ? shown : abilitiesOf(adapter) };
}
