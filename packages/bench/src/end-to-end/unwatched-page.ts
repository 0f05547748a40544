// Playwright has a page report its traffic, which for raw frames costs more than encoding them. This page it does not watch.

import type { Browser } from "@playwright/test";

export interface UnwatchedPage extends AsyncDisposable {
  /** Asks until the expression gives something. */
  until(expression: string): Promise<string>;
  chooseFile(path: string): Promise<void>;
  /** Into the field that has the focus. */
  type(text: string): Promise<void>;
}

const POLL_MILLISECONDS = 200;

export async function openUnwatched(browser: Browser, url: string): Promise<UnwatchedPage> {
  const session = await browser.newBrowserCDPSession();
  const { targetId } = await session.send("Target.createTarget", { url });
  const { sessionId } = await session.send("Target.attachToTarget", { targetId });

  /** One at a time, and no domain is enabled, so the next message is the answer. */
  async function ask(method: string, params: object): Promise<{ value?: string; objectId?: string }> {
    const answer = new Promise<{ message: string }>((hear) => session.once("Target.receivedMessageFromTarget", hear));
    await session.send("Target.sendMessageToTarget", { sessionId, message: JSON.stringify({ id: 1, method, params }) });
    return JSON.parse((await answer).message).result?.result ?? {};
  }

  async function until(expression: string): Promise<string> {
    for (;;) {
      const { value } = await ask("Runtime.evaluate", { expression });
      if (value) return value;
      await new Promise((resume) => setTimeout(resume, POLL_MILLISECONDS));
    }
  }

  return {
    until,
    async chooseFile(path) {
      const expression = 'document.querySelector("input[type=file]")';
      await until(`${expression}?.type`);
      const { objectId } = await ask("Runtime.evaluate", { expression });
      await ask("DOM.setFileInputFiles", { objectId, files: [path] });
    },
    type: async (text) => void (await ask("Input.insertText", { text })),
    [Symbol.asyncDispose]: async () => void (await session.send("Target.closeTarget", { targetId })),
  };
}
