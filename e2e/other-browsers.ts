// Firefox and WebKit as a system has them, through WebDriver. Playwright drives only builds of its own.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { Builder } from "selenium-webdriver";
import { waitForServer } from "selenium-webdriver/http/util.js";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  server.close();
  return port;
}

const FIREFOX = process.env.RESCALE_FIREFOX ?? "";

const BROWSERS = {
  firefox: {
    command: (port) => [join(FIREFOX, "geckodriver"), `--port=${port}`],
    env: { VK_ICD_FILENAMES: process.env.RESCALE_OTHER_ADAPTER, MOZ_CRASHREPORTER_DISABLE: "1" },
    capabilities: {
      browserName: "firefox",
      "moz:firefoxOptions": {
        binary: join(FIREFOX, "FirefoxApp/firefox"),
        args: ["--headless"],
        prefs: { "dom.webgpu.enabled": true, "gfx.webgpu.ignore-blocklist": true, "media.autoplay.default": 0 },
      },
    },
  },
  webkit: {
    command: (port) => ["xvfb-run", "--auto-servernum", "WebKitWebDriver", `--port=${port}`],
    env: { JSC_useSharedArrayBuffer: "1", WEBKIT_DISABLE_COMPOSITING_MODE: "1" },
    capabilities: { browserName: "MiniBrowser" },
  },
};

/** `work` gets the driver, and what runs an async function in its page. */
export async function inBrowser(name, work) {
  const { command, env, capabilities } = BROWSERS[name];
  const port = await freePort();
  const [program, ...args] = command(port);
  // In a group of its own, so that the browser and the X server end with it.
  const child = spawn(program, args, { env: { ...process.env, ...env }, stdio: "ignore", detached: true });
  try {
    const url = `http://127.0.0.1:${port}`;
    await waitForServer(url, 30_000);
    const driver = await new Builder().usingServer(url).withCapabilities(capabilities).build();
    await driver.manage().setTimeouts({ script: 180_000 });
    async function evaluate(script, argument) {
      const settle = "(value) => done({ value }), (error) => done({ fault: String(error) })";
      const { value, fault } = await driver.executeAsyncScript(
        `const [argument, done] = arguments; (${script})(argument).then(${settle})`,
        argument,
      );
      if (fault) throw new Error(fault);
      return value;
    }
    return await work(driver, evaluate).finally(() => driver.quit());
  } finally {
    process.kill(-child.pid);
  }
}
