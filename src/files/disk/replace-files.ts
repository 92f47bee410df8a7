// Replaces files all or nothing: every new one is complete on disk before the first old one goes.
import { renameSync, rmSync } from 'node:fs';
import { chmod, copyFile, link, mkdir, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileFault } from '../faults.js';
import { beforeProcessEnds } from './process-end.js';

export interface Output {
  readonly file: string;
  /** Asked once, when it is this file's turn: many large texts must not be held at the same time. */
  text(): string | Promise<string>;
}

interface Staged {
  readonly file: string;
  readonly target: string;
  readonly temporary: string;
  backup?: string;
  replaced?: boolean;
}

export async function replaceFiles(outputs: readonly Output[]): Promise<void> {
  const staged: Staged[] = [];
  const devices: Output[] = [];
  let current = '';
  const removeLeftovers = (): void => {
    for (const file of staged.flatMap(({ temporary }) => [temporary, `${temporary}.old`])) {
      try {
        rmSync(file, { force: true });
      } catch {
        // The fault that matters is the one that has led here.
      }
    }
  };
  const stopWatching = beforeProcessEnds(removeLeftovers);
  try {
    for (const output of outputs) {
      const { file, text } = output;
      const stats = await stat((current = file)).catch(() => undefined);
      if (stats?.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
      if (stats && !stats.isFile()) {
        devices.push(output);
        continue;
      }
      const target = stats ? await realpath(file) : file;
      await mkdir(dirname(target), { recursive: true });
      const entry: Staged = {
        file,
        target,
        temporary: join(dirname(target), `.openapi-sieve-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`),
      };
      staged.push(entry);
      await writeWhole(entry.temporary, await text(), stats?.mode);
      if (!stats || outputs.length === 1) continue;
      const backup = (entry.backup = `${entry.temporary}.old`);
      await link(target, backup).catch(() => copyFile(target, backup));
    }
    // In one go, so that no signal is handled between two of them.
    for (const entry of staged) {
      current = entry.file;
      renameSync(entry.temporary, entry.target);
      entry.replaced = true;
    }
    for (const { file, text } of devices) await writeFile((current = file), await text());
  } catch (error) {
    const replaced = staged.filter((entry) => entry.replaced);
    await Promise.allSettled(replaced.map(({ backup, target }) => (backup ? rename(backup, target) : rm(target))));
    throw fileFault('write', current, error);
  } finally {
    removeLeftovers();
    stopWatching();
  }
}

async function writeWhole(file: string, text: string, mode: number | undefined): Promise<void> {
  const handle = await open(file, 'wx', mode);
  try {
    for (const bytes of encodeInChunks(text)) await handle.writeFile(bytes);
    await handle.sync();
  } finally {
    await handle.close();
  }
  if (mode !== undefined) await chmod(file, mode);
}

const CHUNK_BYTES = 2 ** 21;

/** To encode a large text whole takes a further pass, to count its bytes. Each chunk is overwritten by the next. */
function* encodeInChunks(text: string): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  const chunk = new Uint8Array(Math.min(CHUNK_BYTES, text.length * 3));
  for (let rest = text; rest !== '';) {
    const { read, written } = encoder.encodeInto(rest, chunk);
    rest = rest.slice(read);
    yield chunk.subarray(0, written);
  }
}
