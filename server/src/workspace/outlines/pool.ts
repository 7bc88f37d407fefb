import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Notice } from "../../evidence/finding";
import type { Outliner } from "../../syntax/outliner";
import type { ParserModules } from "../../syntax/parser-runtime";
import { reasonOf } from "../disk";
import { memoryCap, type MemoryCap } from "../memory-cap";
import { SLICE_MILLISECONDS } from "../pace";
import { type Outcome, outcomeOf } from "./outcome";

export interface PoolOptions {
  readonly outliner: Outliner;
  readonly modules: ParserModules;
  readonly workerScript: string;
  /** Whether this thread parses beside the workers. */
  readonly blocking: boolean;
  readonly onNotice: (notice: Notice) => void;
  readonly cores?: number;
  readonly cap?: MemoryCap;
}

interface Job {
  readonly text: string;
  readonly resolve: (outcome: Outcome) => void;
}

interface Thread {
  readonly worker: Worker;
  /** Sent and not yet answered, oldest first. */
  readonly batches: Job[][];
  ready: boolean;
  /** True while it has one job that may be what killed another worker. */
  onTrial: boolean;
}

/** Characters that must be waiting for each worker: parsing fewer takes no longer than starting one. */
const BACKLOG_PER_WORKER = 300_000;
const BATCH_LENGTH = 40_000;
/** Enough to keep a worker busy while this thread is inside a large file. */
const BATCHES_AHEAD = 3;
/** Each one has a heap and a parser of its own. */
const MAX_WORKERS = 4;
/** What one thread may need for the largest file that it parses. */
const BYTES_PER_THREAD = 256 * 2 ** 20;

/** V8 ends the whole process if it cannot get memory or addresses for a worker, so none may start that might not fit. */
function workersWithin({ addresses, memory }: MemoryCap): number {
  return addresses < Infinity ? 0 : Math.floor(memory / BYTES_PER_THREAD) - 1;
}

/** Outlines many texts, on worker threads if there is enough to do. The workers end when nothing is left. */
export class OutlinePool {
  private readonly waiting: Job[] = [];
  /** These go to the workers first: they would else be the last to finish, and may need more memory than this thread can spare. */
  private readonly large: Job[] = [];
  private readonly suspects: Job[] = [];
  private readonly threads = new Set<Thread>();
  /** Settles once the workers that were ended have given back their memory. */
  ended: Promise<unknown> = Promise.resolve();
  private backlog = 0;
  private maxWorkers: number;
  private scheduled = false;

  constructor(private readonly options: PoolOptions) {
    this.maxWorkers = Math.min(
      (options.cores ?? availableParallelism()) - (options.blocking ? 1 : 0),
      MAX_WORKERS,
      workersWithin(options.cap ?? memoryCap()),
    );
  }

  get workerCount(): number {
    return this.threads.size;
  }

  outline(text: string): Promise<Outcome> {
    return new Promise((resolve) => this.enqueue({ text, resolve }));
  }

  /** Gives up on all that is not done. */
  close(): void {
    const jobs = [
      ...this.waiting.splice(0),
      ...this.large.splice(0),
      ...this.suspects.splice(0),
      ...[...this.threads].flatMap((thread) => thread.batches.flat()),
    ];
    this.backlog = 0;
    for (const thread of this.threads) this.end(thread);
    for (const job of jobs) job.resolve("the workspace was closed");
  }

  private enqueue(job: Job): void {
    (job.text.length < BACKLOG_PER_WORKER ? this.waiting : this.large).push(job);
    this.backlog += job.text.length;
    this.schedule();
  }

  private take(largeToo: boolean): Job | undefined {
    const job = (largeToo ? this.large.pop() : undefined) ?? this.waiting.pop();
    this.backlog -= job?.text.length ?? 0;
    return job;
  }

  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      this.work();
    });
  }

  private work(): void {
    const worthwhile = Math.min(Math.floor(this.backlog / BACKLOG_PER_WORKER), this.waiting.length + this.large.length);
    const wanted = Math.max(worthwhile, Math.min(this.suspects.length, 1));
    while (this.threads.size < Math.min(wanted, this.maxWorkers)) this.start();
    for (const thread of this.threads) this.feed(thread);
    if (this.threads.size > 0 && !this.options.blocking) return;
    for (const deadline = performance.now() + SLICE_MILLISECONDS; performance.now() < deadline;) {
      const job = this.take(this.threads.size === 0) ?? (this.threads.size === 0 ? this.suspects.pop() : undefined);
      if (!job) return;
      job.resolve(outcomeOf(this.options.outliner, job.text));
    }
    this.schedule();
  }

  private start(): void {
    try {
      const worker = new Worker(this.options.workerScript, { workerData: this.options.modules, execArgv: [] });
      const thread: Thread = { worker, batches: [], ready: false, onTrial: false };
      this.threads.add(thread);
      worker.on("message", (message: "ready" | Outcome[]) => this.receive(thread, message));
      worker.on("error", (error) => this.bury(thread, reasonOf(error)));
      worker.on("exit", (code) => this.bury(thread, `exit status ${code}`));
    } catch (error) {
      this.doWithoutWorkers(reasonOf(error));
    }
  }

  private feed(thread: Thread): void {
    const send = (batch: Job[]): void => {
      thread.batches.push(batch);
      thread.worker.postMessage(batch.map((job) => job.text));
    };
    if (thread.batches.length === 0) {
      thread.onTrial = this.suspects.length > 0;
      if (thread.onTrial) send(this.suspects.splice(-1));
    }
    while (
      !thread.onTrial &&
      this.suspects.length === 0 &&
      thread.batches.length < BATCHES_AHEAD &&
      this.waiting.length + this.large.length > 0
    ) {
      const batch: Job[] = [];
      for (let length = 0, job; length < BATCH_LENGTH && (job = this.take(true)); length += job.text.length)
        batch.push(job);
      send(batch);
    }
    if (thread.batches.length === 0) this.end(thread);
  }

  private receive(thread: Thread, message: "ready" | Outcome[]): void {
    if (message === "ready") thread.ready = true;
    else thread.batches.shift()?.forEach((job, index) => job.resolve(message[index] ?? "its worker gave no answer"));
    if (this.threads.has(thread)) this.feed(thread);
    this.schedule();
  }

  private end(thread: Thread): void {
    this.threads.delete(thread);
    this.ended = Promise.all([this.ended, thread.worker.terminate()]);
  }

  /** What killed a worker could kill this thread, so the batch that it was at is tried again in a worker, a file at a time. */
  private bury(thread: Thread, reason: string): void {
    if (!this.threads.delete(thread)) return;
    const current = thread.ready ? (thread.batches.shift() ?? []) : [];
    for (const job of thread.batches.splice(0).flat()) this.enqueue(job);
    if (!thread.ready) {
      this.doWithoutWorkers(reason);
    } else if (thread.onTrial) {
      for (const job of current) job.resolve(`parsing it ended a worker thread (${reason})`);
    } else {
      this.options.onNotice({ message: `A worker thread died (${reason}). Its files are parsed again.` });
      this.suspects.push(...current);
    }
    this.schedule();
  }

  private doWithoutWorkers(reason: string): void {
    if (this.maxWorkers > 0)
      this.options.onNotice({ message: `Worker threads cannot start (${reason}), so parsing is slower.` });
    this.maxWorkers = 0;
  }
}
