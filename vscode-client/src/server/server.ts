/** The life of the language server: found, installed if need be, started, restarted and stopped. */

import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  RevealOutputChannelOn,
  State,
} from "vscode-languageclient/node";

import { type Advice, advise, explainInstallation, type Remedy } from "./advice";
import { type Candidate, findPython, findServer, type Outcome } from "./discovery";
import { OwnEnvironment } from "./environment";
import { complaint, reason, SAFE_DIRECTORY, tanhwaveArguments } from "./programs";
import { surroundings, watchSurroundings } from "./surroundings";

const PYTHON_DOWNLOADS = "https://www.python.org/downloads/";

export class Server {
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when `client` or `starting` may have changed. */
  readonly onDidChange = this.changed.event;

  private readonly searched = new vscode.EventEmitter<void>();
  /** Fires when the server may have another last search for the system that the preview shows. */
  readonly onDidSearch = this.searched.event;

  private readonly status = vscode.languages.createLanguageStatusItem("tanhwave.server", { language: "dde" });
  private readonly environment: OwnEnvironment;
  private current: LanguageClient | undefined;
  /** Starts, stops and installations take turns, so there are never two servers. */
  private turns = Promise.resolve();
  private waiting = 0;

  constructor(
    context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.environment = new OwnEnvironment(
      vscode.Uri.joinPath(context.globalStorageUri, "environment").fsPath,
      context.asAbsolutePath("dist/wheel"),
    );
    this.status.name = "tanhwave server";
    context.subscriptions.push(
      this.changed,
      this.searched,
      this.status,
      ...watchSurroundings(() => void this.restart()),
      vscode.workspace.onDidChangeConfiguration(async (event) => {
        if (!event.affectsConfiguration("tanhwave")) return;
        await this.client?.sendNotification(DidChangeConfigurationNotification.type, { settings: settings() });
        this.searched.fire();
      }),
    );
  }

  get client(): LanguageClient | undefined {
    return this.current?.isRunning() ? this.current : undefined;
  }

  get starting(): boolean {
    return this.waiting > 0;
  }

  /** The client, for a command that needs it. If there is none, discovery runs again and tells the user why. */
  async demand(): Promise<LanguageClient | undefined> {
    await this.turns;
    if (!this.client) await this.restart();
    return this.client;
  }

  restart(): Promise<void> {
    return this.inTurn(async () => {
      // A later turn would stop this server at once.
      if (this.waiting === 1) await this.start();
    });
  }

  stop(): Promise<void> {
    return this.inTurn(() => Promise.resolve());
  }

  /** Installs the bundled wheel into the extension's own environment. */
  install(): Promise<void> {
    return this.inTurn(async () => {
      const python = await findPython(surroundings(this.environment, this.log));
      if (python) await this.installAndStart((signal) => this.environment.install(python, signal));
      else this.report(advise({ kind: "no-python" }));
    });
  }

  showLog(): void {
    this.log.show();
  }

  /** Runs the task after those before it, with the server stopped. */
  private inTurn(task: () => Promise<void>): Promise<void> {
    this.waiting += 1;
    this.showStatus();
    this.turns = this.turns
      .then(() => this.disposeClient())
      .then(task)
      .catch((error: unknown) => this.fail(`The tanhwave server could not start: ${reason(error)}`, error))
      .finally(() => {
        this.waiting -= 1;
        this.showStatus();
      });
    return this.turns;
  }

  private async disposeClient(): Promise<void> {
    const client = this.current;
    this.current = undefined;
    // A server that does not answer is killed by the client, which then rejects.
    await client?.dispose().catch((error: unknown) => this.log.warn(`Stopping the server: ${reason(error)}`));
  }

  private async start(): Promise<void> {
    const outcome = await findServer(surroundings(this.environment, this.log));
    if (outcome.kind !== "found") {
      this.report(advise(outcome), outcome);
      return;
    }
    this.status.detail = `${outcome.version}, from ${outcome.server.origin}`;
    this.current = this.createClient(outcome.server);
    await this.current.start();
  }

  private createClient(server: Candidate): LanguageClient {
    const client = new LanguageClient(
      "tanhwave",
      "tanhwave",
      { command: server.executable, args: tanhwaveArguments(server, "lsp"), options: { cwd: SAFE_DIRECTORY } },
      {
        documentSelector: [{ language: "dde" }],
        initializationOptions: settings,
        outputChannel: this.log,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
      },
    );
    client.onNotification("tanhwave/searched", () => this.searched.fire());
    client.onDidChangeState(({ newState }) => {
      if (newState !== State.Starting) this.showStatus();
    });
    return client;
  }

  private async installAndStart(install: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const cancel = new AbortController();
    try {
      await vscode.window.withProgress(
        { location: vscode.ProgressLocation.Notification, title: "Installing the tanhwave server…", cancellable: true },
        (_, token) => {
          token.onCancellationRequested(() => cancel.abort());
          return install(cancel.signal);
        },
      );
    } catch (error) {
      if (!cancel.signal.aborted) this.fail(explainInstallation(error), error);
      return;
    }
    await this.start();
  }

  private fail(message: string, error: unknown): void {
    this.log.error(complaint(error));
    this.report({ severity: "error", message, remedies: ["Show Log", "Try Again"] });
  }

  /** Does not wait for an answer: a notification may stay open for ever, and the next turn must not. */
  private report({ severity, message, remedies }: Advice, outcome?: Outcome): void {
    const show = severity === "offer" ? vscode.window.showInformationMessage : vscode.window.showErrorMessage;
    void show(message, ...remedies).then((remedy) => remedy && this.apply(remedy, outcome));
  }

  private async apply(remedy: Remedy, outcome?: Outcome): Promise<void> {
    switch (remedy) {
      case "Install":
        return this.install();
      case "Install There":
        if (outcome?.kind !== "bad-setting") return;
        return this.inTurn(() =>
          this.installAndStart((signal) => this.environment.installInto(outcome.python, signal)),
        );
      case "Try Again":
        return this.restart();
      case "Get Python":
        await vscode.env.openExternal(vscode.Uri.parse(PYTHON_DOWNLOADS));
        return;
      case "Open Setting":
        await vscode.commands.executeCommand("workbench.action.openSettings", "tanhwave.python");
        return;
      case "Show Log":
        this.showLog();
    }
  }

  private showStatus(): void {
    const stopped = !this.client && !this.starting;
    this.status.text = "tanhwave";
    this.status.busy = this.starting;
    this.status.severity = stopped ? vscode.LanguageStatusSeverity.Error : vscode.LanguageStatusSeverity.Information;
    this.status.command = stopped
      ? { title: "Start", command: "tanhwave.restartServer" }
      : { title: "Show Log", command: "tanhwave.showLog" };
    if (!this.client) this.status.detail = stopped ? "the server is not running" : "starting";
    this.changed.fire();
  }
}

function settings(): object {
  return { tanhwave: vscode.workspace.getConfiguration().get("tanhwave") };
}
