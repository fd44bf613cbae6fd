// The panel beside the source. The server makes its page, and this passes messages between the two.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

interface FromPage {
  isReady?: true;
  stops?: true;
  /** Of the question that `result` answers. */
  number?: number;
  result?: object;
}

export class Panel {
  private view: vscode.WebviewPanel | undefined;
  /** Messages for a page that is still loading. */
  private queue: object[] | undefined;
  private waiting: { number: number; answer: (result: object | null) => void } | undefined;
  private questionCount = 0;

  constructor(private readonly client: LanguageClient) {
    client.onNotification("cutset/show", (view: { title?: string }) => {
      if (view.title !== undefined) void this.open();
      this.post({ view });
    });
    client.onRequest("cutset/ask", (question: object, token: vscode.CancellationToken) => this.ask(question, token));
  }

  dispose(): void {
    this.view?.dispose();
  }

  private async open(): Promise<void> {
    if (this.view) return this.view.reveal(undefined, true);
    const options = { enableScripts: true, retainContextWhenHidden: true, localResourceRoots: [] };
    const view = vscode.window.createWebviewPanel("cutset", "cutset", vscode.ViewColumn.Beside, options);
    [this.view, this.queue] = [view, []];
    view.webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    view.onDidDispose(() => {
      [this.view, this.queue] = [undefined, undefined];
      this.waiting?.answer(null);
      this.stopRun();
    });
    const page = await this.client.sendRequest<string>("cutset/page", { nonce: randomUUID() });
    if (this.view === view) view.webview.html = page;
  }

  private post(message: object): void {
    if (this.queue) this.queue.push(message);
    else void this.view?.webview.postMessage(message);
  }

  /** Null says that the question was dismissed. */
  private ask(question: object, token: vscode.CancellationToken): Promise<object | null> {
    return new Promise((answer) => {
      if (!this.view) return answer(null);
      this.waiting = { number: ++this.questionCount, answer };
      token.onCancellationRequested(() => answer(null));
      this.post({ number: this.waiting.number, question });
    });
  }

  private receive({ isReady, stops, number, result }: FromPage): void {
    if (isReady) {
      const queued = this.queue ?? [];
      this.queue = undefined;
      queued.forEach((message) => this.post(message));
    }
    if (stops) this.stopRun();
    if (result && number === this.waiting?.number) this.waiting?.answer(result);
  }

  private stopRun(): void {
    if (this.client.isRunning()) void vscode.commands.executeCommand("cutset.stop");
  }
}
